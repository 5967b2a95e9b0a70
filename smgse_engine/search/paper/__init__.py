"""The model as the paper gives it: its candidates, its progressive search and its five controls."""
