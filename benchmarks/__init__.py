"""How fast the product is. `python -m benchmarks` runs them all."""
