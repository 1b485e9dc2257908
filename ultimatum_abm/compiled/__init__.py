"""The same model on arrays, compiled by Numba.

`CompiledModel` (model.py) turns the parameters into `Settings` and the investor into a
`PaymentTable`. It then calls a kernel, which plays generations and fills a row of counts and costs
for each. A synchronous generation on the lattice goes like this (`advance`, in torus/kernel.py):

1. Play. `add_up` sums each player's four games, a vector of players at a time, and counts those
   whom a built-in scheme chooses. A score is kept as one byte, its level (torus/scoring.py).
2. Invest. The bill goes into the row, and `settle` takes it from the budget (accounts.py). If a
   user's investor has not yet answered for some situation, the kernel returns. Python asks it
   (payment_table.py), and the generation begins again.
3. Draw. `draw` makes two random bytes for each cell (torus/draws.py), unless another run of the
   same seed has left them in the draw cache.
4. Update. `update_all` lets each player mutate, or compare its level with a neighbour's, and counts
   the new strategies. Where bytes cannot tell, `judge` decides exactly (torus/updating.py).

Other networks, and the asynchronous schedule, take the same steps in network/kernel.py, and its
files have the same names. There each player keeps a count of its neighbours by strategy.

rules.py has the rules for one player, and vectors.py the operations on many bytes at once. Both
kernels must give the runs that the agents give; tests/compiled holds them to that.
"""
