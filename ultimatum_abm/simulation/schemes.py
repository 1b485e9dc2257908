"""The schemes for one situation. The compiled engine and the dashboard have no player objects.

`Investor.choose` is the rule. The property tests hold this to it.
"""


def watched_share(
    scheme: str, *, allies: int, degree: int, members: int, rank: int, players: int
) -> tuple[int, int]:
    """What a scheme compares with the threshold, to decide on a player who is in the target.

    Args:
        scheme: The investor's scheme.
        allies: How many of the player's neighbours are in the target.
        degree: How many neighbours it has.
        members: How many of all players are in the target.
        rank: How many players have at least as many neighbours.
        players: How many there are.

    Returns:
        A count, and the number that it is out of. If that is 0, the player is not paid.
    """
    if scheme == "none":
        return 0, 0
    if scheme == "population":
        return members, players
    return (allies, degree) if scheme == "neighbourhood" else (rank, players)
