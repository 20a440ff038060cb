"""How many crews each base needs."""
