"""The refusal of a run that was changed. It stands alone so that the command line can know it at no cost."""

from allotment.basics.messages import Mistakes


class Altered(Mistakes):
    """The folder is a run, but not as it was written."""
