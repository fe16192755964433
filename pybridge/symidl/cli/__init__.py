"""The `symidl` command: one module a subcommand, dispatched by `main`."""
