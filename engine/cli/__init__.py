"""The `weighpoint` command: one file per subcommand."""
