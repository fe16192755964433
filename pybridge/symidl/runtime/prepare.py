"""The child process that does what could abort, or needs a Prolog with nothing else loaded.

Usage: python -m symidl.runtime.prepare HOME [OUTPUT SOURCE [LIBRARIES [COMPILED...]]]

It starts Prolog from HOME with LIBRARIES, loads the COMPILED files, and compiles SOURCE to OUTPUT.
"""

import sys

from symidl.runtime import swipl

_LEAST_VERSION = 90112

# qcompile/2 with include(user), but to a file of our choice: it would write beside the source.
# It drops the request for apply_macros: see libraries.pl. Any other system library that is not yet
# loaded goes into the file too, or each launch would compile it.
_COMPILE = """
    assertz('$qlf':qinclude(user)),
    assertz(user:term_expansion((:- use_module(library(apply_macros), [])), [])),
    assertz((user:term_expansion(_Import, [(:- load_files(library(_Name), _Part)), _Import]) :-
        (   _Import = (:- use_module(library(_Name)))
        ;   _Import = (:- use_module(library(_Name), _))
        ),
        _Part = [qcompile(part), imports([]), if(not_loaded)])),
    load_files(Source, ['$qlf'(Output), imports([])]),
    statistics(errors, 0)
"""


def main(home: str, output: str = "", source: str = "", libraries: str = "", *loaded: str) -> None:
    """Exit with a message unless Prolog starts and the source, if any, compiles without error."""
    swipl.boot(home, libraries)
    if swipl.version() < _LEAST_VERSION:
        sys.exit(f"version {swipl.versions()['SWI-Prolog']} is too old")
    for file in loaded:
        swipl.query("load_files(File, [imports([])])", File=file)
    if source and not swipl.query(_COMPILE, Source=source, Output=output)["truth"]:
        sys.exit(f"{source} has errors")


if __name__ == "__main__":
    main(*sys.argv[1:])
