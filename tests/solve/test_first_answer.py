from allotment.model.lowering import lower
from allotment.solve.first_answer import first_answer
from allotment.solve.parts import split
from random_policies.samples import Sample

DECLARATIONS = (
    'table people (person) from "people.csv":\n  id: text, key\n  choices: list of halls',
    'list halls (hall) = "A", "B"',
    'grid score from "scores.csv":\n  rows: people\n  columns: halls\n  cells: number',
    "assign each person to at most 1 hall",
    "rank halls by person.choices",
)
CLAUSES = ('rule "Seats": each hall takes at most 1 person', 'rule "Fair": no reverse assignments by higher score')


def test_a_claim_that_differs_by_target_still_gives_a_first_answer():
    # In order of claim, P would take B, its second choice, and Q would take A, to which P has the stronger claim.
    files = {"people.csv": "id,choices\nP,A; B\nQ,A\n", "scores.csv": "id,A,B\nP,5,9\nQ,1,0\n"}
    program = lower(Sample(DECLARATIONS, (*CLAUSES, 'rule "Chosen": allow only when ranked'), files).case())
    (part,) = split(program, apart=False)
    values = first_answer(program, part)
    assert [(p.subject.key, p.target.key) for v, p in enumerate(program.circuit.placements) if values[v]] == [
        ("P", "A")
    ]
