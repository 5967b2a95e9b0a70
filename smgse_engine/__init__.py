"""Structure-mapping-guided self-explanation of worked maths steps."""
