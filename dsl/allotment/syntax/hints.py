"""What messages about syntax quote: an example of each statement, and our words for those of other languages."""

from __future__ import annotations

NUMBER_WORDS = ("zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten")
OTHER_WORDS = {
    "!=": "is not", "<>": "is not", "≠": "is not", "==": "is", "=<": "<=", "=>": ">=", "&&": "and", "&": "and",
    "||": "or", "|": "or", "!": "not", "**": "^", "÷": "/", "{": "(", "}": ")", ";": ",", "—": "-", "x": "*",
    "if": "when", "when": "where", "where": "when", "every": "each", "all": "each", "per": "in each",
    "in": "is in", "equals": "is", "are": "is", "has": "takes", "holds": "takes", "with": "where",
    "constraint": "rule", "objective": "goal", "max": "maximize", "min": "minimize", "distinct": "different",
    "unique": "different", "=": ":", ":": "=",
}  # fmt: skip
# Tried before the single words above. Their words and signs are parted by spaces.
OTHER_PHRASES = {
    "no more than": "at most", "not more than": "at most", "up to": "at most", "a maximum of": "at most",
    "no fewer than": "at least", "no less than": "at least", "a minimum of": "at least",
    "is at most": "<=", "is at least": ">=", "at most": "<=", "at least": ">=", "is less than": "<",
    "is more than": ">", "is greater than": ">", "not in": "is not in", "< =": "<=", "> =": ">=",
    "group by": "for each", "per cent": "%", "percent": "%", "may take": "takes", "must take": "takes",
    "can take": "takes", "to": "and", "yes / no": "yes or no", "' s": ".", "’ s": ".", "=": "->", ":": "->",
}  # fmt: skip
EXAMPLES = {
    "title": 'title "Project groups"',
    "setting": "setting fullest = 90%",
    "table": 'table labs (lab) from "labs.csv":  and then a column on each line, such as  id: text, key',
    "grid": 'grid interest from "form.csv":  and then the lines  rows: students,  columns: labs  and  cells: number',
    "list": "list cycles (cycle) = 1 to 3",
    "assign": "assign each student to 1 lab",
    "rank": "rank labs by student.choices",
    "unite": "unite rooms by room.parts",
    "let": "let cost = room.rate * course.periods",
    "curve": "curve fullness:  and then a point on each line, such as  90% -> 90",
    "rule": 'rule "Capacity": each lab takes at most lab.capacity students',
    "wish": 'wish "Near home", weight 3: allow only when lab.town is student.town',
    "goal": 'goal "Good choices", priority 1: minimize total(rank)',
    "measure": 'measure "By choice": count(students) for each rank',
    "allow": "allow only when course.students <= room.capacity",
    "forbid": "forbid when lab is in student.barred_labs",
    "require": "require when lab is student.fixed_lab",
    "each": "each lab takes at most lab.capacity students",
    "no": "no student gets the same lab twice,  or  no reverse assignments",
    "keep": "keep students together by student.team",
    "for": "for each lab: count(students) <= lab.capacity",
    "overall": "overall: count(different lab) <= 12",
}
SENTENCES = ("allow", "forbid", "require", "each", "no", "keep", "for", "overall")
COLUMN_EXAMPLE = 'capacity: whole number from column "Places", default 10'
