"""Test symidl on random call sequences, against Z3 and brute force.

    python tests/fuzz.py --count 5000
    python tests/fuzz.py --seconds 600 --seed 1 --profile optimise

The seeds take the profiles in turn. A finding is a wrong answer, an exception, or a stall: a search
that gives up on a problem which Z3 or brute force decides at once. Each is shrunk and printed as a
program, and the exit status is then 1.

The closing table counts the answers of each kind, and the findings. It also has:

    cut short    searches that ended at a limit which the case had set on purpose
    too hard     cases that were dropped, since neither symidl nor Z3 decided them in time
    unchecked    answers that Z3 could not judge in time
"""

import argparse
import random
import sys
import time
from collections import Counter, defaultdict
from pathlib import Path

from generators.profiles import PROFILES, case
from generators.program import KINDS
from generators.shrink import shrunk
from generators.trial import Trial

ANSWERS = "sat", "unsat", "optimal", "unbounded", "cut short", "too hard", "unchecked", "conflicts"


def arguments(line):
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    add = parser.add_argument
    add("--count", type=int, default=10**15, help="stop after so many seeds")
    add("--seconds", type=float, default=float("inf"), help="start no seed after so long")
    add("--seed", type=int, default=random.randrange(10**9), help="the first seed")
    add("--profile", action="append", choices=PROFILES, help="only this one; may be repeated")
    add("--limit", type=float, default=2, help="CPU seconds for each call (default 2)")
    add("--shrink", type=float, default=20, help="CPU seconds to shrink each finding (default 20)")
    add("--keep", type=Path, metavar="FOLDER", help="write the programs there instead")
    return parser.parse_args(line)


def report(trial, profile, seed, args):
    print(f"--profile {profile} --seed {seed} --count 1: {trial.finding}", flush=True)
    trial = shrunk(trial, args.shrink)
    program = trial.program.text(trial.finding)
    if args.keep:
        args.keep.mkdir(parents=True, exist_ok=True)
        (args.keep / f"{trial.finding.kind}_{profile}_{seed}.py").write_text(program)
    else:
        print(program, flush=True)


def print_table(tallies, slowest):
    columns = ["seeds", *ANSWERS, *KINDS, "CPU seconds"]
    print("| profile |", " | ".join(columns), "| slowest call |\n|" + " --- |" * (len(columns) + 2))
    for profile, tally in [*tallies.items(), ("all", sum(tallies.values(), Counter()))]:
        seconds, seed = slowest.get(profile) or max(slowest.values())
        cells = [profile, *(round(tally[c]) for c in columns), f"{seconds:.2f} s, seed {seed}"]
        print("|", " | ".join(map(str, cells)), "|")


def main(line=None):
    args = arguments(line)
    profiles, end = args.profile or list(PROFILES), time.monotonic() + args.seconds
    tallies, slowest = defaultdict(Counter), {}
    print(f"from seed {args.seed}", flush=True)
    for seed in range(args.seed, args.seed + args.count):
        profile, began = profiles[seed % len(profiles)], time.process_time()
        trial = Trial(case(profile, seed), args.limit).run()
        tallies[profile].update(
            {**trial.tally, "seeds": 1, "CPU seconds": time.process_time() - began}
        )
        slowest[profile] = max(slowest.get(profile, ()), (trial.program.slowest, seed))
        if trial.finding:
            tallies[profile][trial.finding.kind] += 1
            report(trial, profile, seed, args)
        if time.monotonic() > end:
            break
    print_table(tallies, slowest)
    found = {kind: sum(tally[kind] for tally in tallies.values()) for kind in KINDS}
    print("\nFindings:", ", ".join(f"{count} {kind}" for kind, count in found.items()))
    return any(found.values())


if __name__ == "__main__":
    sys.exit(main())
