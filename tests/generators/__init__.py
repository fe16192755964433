"""One seeded tester of call sequences. tests/fuzz.py runs it for as long as you like.

    logic       plain logic, which Z3 reads as SMT-LIB and Python evaluates
    terms       terms as tuples, with their Python source and their meaning in that logic
    operators   one entry for each kind of term and constraint
    maker       random terms, round a hidden point
    cases       random options and calls
    profiles    the families of problems
    oracle      what is true, by brute force or Z3
    program     runs lines of Python, and prints them when they show a fault
    statements  the calls that state a problem
    trial       the calls that ask, and the judging of their answers
    shrink      makes a failing case small

A new constraint is an entry in operators.py, which a profile names by its feature. A new call is an
entry in cases.py and a method of Statements or Trial. Options are read from the solver's own table.
"""
