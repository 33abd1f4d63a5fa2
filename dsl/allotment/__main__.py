"""`python -m allotment` is `allot`."""

from allotment.cli.main import run

if __name__ == "__main__":
    run()
