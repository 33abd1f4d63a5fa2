import pytest

from allotment.solve import parts, proof
from allotment.solve.crew import Crew
from allotment.solve.reductions import relaxation


@pytest.fixture
def crew():
    with Crew() as shared:
        yield shared


@pytest.fixture
def eager(monkeypatch):
    """Lets small cases reach the reductions that are kept for large ones."""
    monkeypatch.setattr(parts, "_SMALLEST_PART", 1)
    monkeypatch.setattr(relaxation, "FEWEST_COLUMNS", 1)
    monkeypatch.setattr(relaxation, "_FEWEST_COLUMNS_FOR_A_ROW", 1)
    monkeypatch.setattr(relaxation, "BEST_OF_EACH", 1)
    monkeypatch.setattr(proof, "FEWEST_COLUMNS", 1)
