"""`forecast` and `compare`, their results, and how those are shown and saved."""
