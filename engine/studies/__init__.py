"""Studies: a problem and every step taken on it, kept in SQLite."""
