"""What operations need of the database beyond the ORM."""
