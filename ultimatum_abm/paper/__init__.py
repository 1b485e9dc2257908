"""Cimpeanu, Perret and Han (2021): what it published, its experiment, and how ours compares."""
