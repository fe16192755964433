"""The SMT-LIB 2.6 front end: scripts become expressions and calls on a `Solver`.

source        text -> tokens, and a token's line and column
command       tokens -> commands, and a cursor over one
operators     the built-in functions
symbols       what names and sorts mean
failures      the names that a failed command leaves without a meaning
builder       shared terms, and the expansion of defined functions
terms         the term grammar
skim          the same grammar, for terms that are checked but cannot be built
assertions    the assertion stack, over a solver
search        one check-sat, with its objectives
script        a script's state, and the commands that change it
declarations, options, queries    the other commands
interpreter   dispatch, responses and errors
"""
