"""Events, and the SQLite tables that they fold into."""
