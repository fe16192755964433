"""A packing problem for CP-SAT: a rival in the packing benchmark, and an oracle in the tests."""

from collections.abc import Sequence

from ortools.sat.python import cp_model


def cp_sat_pack(
    sizes: Sequence[tuple[int, int]],
    width: int,
    height: int,
    rotate: bool = False,
    seconds: float = 60,
) -> tuple[str, int]:
    """Return the status and the conflicts, with one worker and CP-SAT's own packing constraints."""
    model = cp_model.CpModel()
    across, up, shapes = [], [], []
    for size in sizes:
        choices = []
        for w, h in sorted({size, size[::-1]} if rotate else {size}):
            if w <= width and h <= height:
                used = model.new_bool_var("")
                x, y = model.new_int_var(0, width - w, ""), model.new_int_var(0, height - h, "")
                across.append(model.new_optional_fixed_size_interval_var(x, w, used, ""))
                up.append(model.new_optional_fixed_size_interval_var(y, h, used, ""))
                shapes.append((w, h))
                choices.append(used)
        model.add_exactly_one(choices)
    model.add_no_overlap_2d(across, up)
    model.add_cumulative(across, [h for _, h in shapes], height)
    model.add_cumulative(up, [w for w, _ in shapes], width)
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    solver.parameters.max_time_in_seconds = seconds
    status = solver.status_name(solver.solve(model))
    answers = {"OPTIMAL": "sat", "FEASIBLE": "sat", "INFEASIBLE": "unsat", "UNKNOWN": "unknown"}
    return answers[status], solver.num_conflicts
