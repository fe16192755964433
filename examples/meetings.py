"""A tour of the Python API: fit three meetings into one room. Run: python examples/meetings.py"""

from itertools import combinations

from symidl import Int, Or, Solver, sat, unsat

hours = {"design": 2, "budget": 1, "review": 3}
start = {name: Int(name, 9, 17 - length) for name, length in hours.items()}
end = {name: start[name] + hours[name] for name in hours}

solver = Solver(timeout=10)
solver.add(Or(end[a] <= start[b], end[b] <= start[a]) for a, b in combinations(hours, 2))
solver.add(end["design"] <= start["review"])

if solver.minimize(end["review"]) == sat:
    model = solver.model()
    for name in sorted(hours, key=lambda name: model[start[name]]):
        print(f"{model[start[name]]:2}:00 to {model[end[name]]}:00  {name}")

wishes = [start["design"] >= 11, start["budget"] == 9, end["review"] <= 15]
if solver.check(wishes) == unsat:
    print("These wishes clash:", solver.unsat_core(minimal=True))

print("Timetables in all:", sum(1 for _ in solver.solutions()))
