"""The child process that does what could abort, or needs a Prolog with nothing else loaded.

Usage: python -m symidl.runtime.prepare HOME [OUTPUT SOURCE [LIBRARIES [COMPILED...]]]

It starts Prolog from HOME with LIBRARIES, loads the COMPILED files, and compiles SOURCE to OUTPUT.
OUTPUT.sources gets a digest of the stamps of the files that it read, and then their paths.
"""

import os
import sys

from symidl.runtime import swipl
from symidl.runtime.cache import digest, stamp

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
# Each file that has been loaded or included, with its time of modification at that moment.
_READ = """
    findall([_File, _Time],
            (   source_file(_Loaded),
                (   source_file_property(_Loaded, modified(_Time)), _File = _Loaded
                ;   source_file_property(_Loaded, includes(_File, _Time))
                )
            ),
            Files)
"""


def main(home: str, output: str = "", source: str = "", libraries: str = "", *loaded: str) -> None:
    """Exit with a message unless Prolog starts and the source, if any, compiles without error."""
    swipl.boot(home, libraries)
    swipl.use_prologs_characters()
    if swipl.version() < _LEAST_VERSION:
        sys.exit(f"version {swipl.versions()['SWI-Prolog']} is too old")
    for file in loaded:
        swipl.query("load_files(File, [imports([])])", File=file)
    if not source:
        return
    beneath = swipl.query(_READ)["Files"] if libraries else []
    if not swipl.query(_COMPILE, Source=source, Output=output)["truth"]:
        sys.exit(f"{source} has errors")
    times = dict(each for each in swipl.query(_READ)["Files"] if each not in beneath)
    stamps = digest([stamp(file) for file in times])
    for file, time in times.items():
        if not swipl.query("time_file(File, Time)", File=file, Time=time)["truth"]:
            sys.exit(f"{file} was edited meanwhile")
    with open(f"{output}.sources", "wb") as listing:
        listing.write(os.fsencode("\0".join([stamps, *times])))


if __name__ == "__main__":
    main(*sys.argv[1:])
