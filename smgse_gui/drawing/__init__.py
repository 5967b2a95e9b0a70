"""Vector drawing: typeset maths and the mapped trees."""
