"""Which models race in a comparison, the tests of their accuracy, and the verdict."""
