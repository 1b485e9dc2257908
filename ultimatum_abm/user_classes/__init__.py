"""Users' own Player and Investor classes: reading, loading, recording and sending them.

A generation of the agent engine never enters this package.
"""
