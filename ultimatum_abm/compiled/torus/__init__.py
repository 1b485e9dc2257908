"""Synchronous generations on the lattice."""
