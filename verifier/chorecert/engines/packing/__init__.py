"""The algorithm portfolio of the engine `auto`, for knapsacks. docs/engines.md describes its methods."""
