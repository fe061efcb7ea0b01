"""What follows an export: the standing of an assignment, its dates and its next steps."""
