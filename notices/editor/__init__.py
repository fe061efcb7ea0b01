"""The editor's form, laid out from the rulebook for one draft as it stands."""
