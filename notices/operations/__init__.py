"""Every write to the database, one transaction each. A refusal is an `ExplainedError`."""
