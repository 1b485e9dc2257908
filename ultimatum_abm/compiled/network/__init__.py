"""Generations on any other network, and asynchronous ones anywhere."""
