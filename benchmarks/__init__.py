"""Measures the product against its speed targets: `python -m benchmarks [STEPS.jsonl]`."""
