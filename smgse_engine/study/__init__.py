"""The paper's evaluation, on any corpus (sections 4 and 5)."""
