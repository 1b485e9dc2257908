"""Figures and tables as files, and one self-contained page of them."""
