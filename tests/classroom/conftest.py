from types import SimpleNamespace

import pytest
from rooms import Phone, Teacher, room_alone


@pytest.fixture
def room(tmp_path):
    with room_alone(tmp_path) as (address, desk):
        yield SimpleNamespace(
            address=address,
            desk=desk,
            key=desk.room.store.key,
            teacher=Teacher(address, desk.room.store.key),
            join=lambda name: Phone(address).join(name),
        )
