"""What a program's written rows admit when a solver may set the helper variables as it likes."""

import highspy

from allotment.model.linear import Constraint, Origin
from allotment.model.pyomo_model import column_of


class Rows:
    """HiGHS proposes each point, and exact arithmetic confirms it, so rounding raises no false alarm.

    Spare rows are left out, since the others must do without them.
    """

    def __init__(self, program, stage):
        self.program, self.placements = program, range(len(program.circuit.placements))
        self.variables = [*self.placements, *program.circuit.helpers]
        self.constraints = []
        self.highs = highs = highspy.Highs()
        highs.silent()
        for option, value in {"threads": 1, "mip_rel_gap": 0, "mip_heuristic_run_feasibility_jump": False}.items():
            highs.setOptionValue(option, value)
        for variable in self.variables:
            column = column_of(program, variable)
            highs.addVar(float(column.low), float(column.high))
            if column.whole:
                highs.changeColIntegrality(variable, highspy.HighsVarType.kInteger)
        for constraint in program.constraints:
            if constraint.stage <= stage and not constraint.spare:
                self._add(constraint)

    def another_than(self, known):
        """The placement variables of some point that is none of the known ones, if there is one."""
        for made in known:
            terms = {variable: -1 if variable in made else 1 for variable in self.placements}
            self._add(Constraint(terms, 1 - len(made), highspy.kHighsInf, Origin("known")))
        point = self._point()
        return None if point is None else {variable for variable in self.placements if point[variable]}

    def highest(self, objective, made):
        """With exactly these placements. None if no point could be confirmed."""
        for variable in self.placements:
            self.highs.changeColBounds(variable, variable in made, variable in made)
        for variable, gain in objective.terms.items():
            self.highs.changeColCost(variable, -float(gain))
        point = self._point()
        return None if point is None else objective.at(point)

    def _add(self, constraint):
        self.constraints.append(constraint)
        terms, low, high = constraint[:3]
        self.highs.addRow(float(low), float(high), len(terms), list(terms), list(map(float, terms.values())))

    def _point(self):
        assert self.highs.run() != highspy.HighsStatus.kError, "HiGHS refused to run, so nothing was checked"
        if self.variables and self.highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            return None
        helpers, point = self.program.circuit.helpers, {}
        for variable, value in zip(self.variables, self.highs.getSolution().col_value, strict=True):
            step = helpers[variable].step if variable in helpers and not helpers[variable].whole else 1
            point[variable] = round(value / step) * step
        return point if all(constraint.holds_at(point) for constraint in self.constraints) else None
