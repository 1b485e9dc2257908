"""Reading users' own starts, games and networks, and the values of parameters."""
