"""Report: what was decided and why, from all that a study holds."""
