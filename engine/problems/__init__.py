"""Problems: what can be decided, and what each decision is worth. One file per kind."""
