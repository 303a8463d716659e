"""A binary range coder. Both ends have one interface, so each model is written only once."""

from abc import ABC, abstractmethod

# A chance is that of a 1, out of this.
CERTAIN = 1 << 16
DAMAGED = "The packed message is damaged or cut off."

# The first bytes from here up name later models.
_LATER_MODELS = 0xF0
_WINDOW = 4
_LEAST_CHANCE = 16
_LEAST_RANGE = 1 << 24
# Holds the work of unpacking in proportion to the bytes received.
_DECISIONS_PER_BYTE = 512


class PackingError(ValueError):
    pass


class NoRoomError(PackingError):
    pass


class Coder(ABC):
    """The encoder writes the value given and returns it. The decoder returns what it reads."""

    def __init__(self) -> None:
        self._range = _LATER_MODELS << 24
        self._decisions = 0

    @abstractmethod
    def bit(self, chance: int, bit: bool) -> bool: ...

    def bits(self, count: int, number: int) -> int:
        coded = 0
        for place in reversed(range(count)):
            coded = 2 * coded + self.bit(CERTAIN // 2, bool(number >> place & 1))
        return coded

    def uniform(self, count: int, number: int) -> int:
        low, high = 0, count
        while high - low > 1:
            middle = (low + high) // 2
            if self.bit(CERTAIN * (high - middle) // (high - low), number >= middle):
                low = middle
            else:
                high = middle
        return low

    def _share_of_one(self, chance: int) -> int:
        self._decisions += 1
        return self._range * min(max(chance, _LEAST_CHANCE), CERTAIN - _LEAST_CHANCE) >> 16


class Encoder(Coder):
    def __init__(self, room: int | None = None) -> None:
        super().__init__()
        self._room = room
        # The low end of the interval. The range lies over its last four bytes.
        self._low = bytearray(_WINDOW)

    def bit(self, chance: int, bit: bool) -> bool:
        share = self._share_of_one(chance)
        if bit:
            self._range = share
        else:
            self._add(share)
            self._range -= share
        while self._range < _LEAST_RANGE:
            self._range <<= 8
            self._low.append(0)
            if self._room is not None and len(self._low) - _WINDOW > self._room:
                raise NoRoomError(f"The packed text is longer than {self._room:,} bytes.")
        return bit

    def finish(self) -> bytes:
        """The shortest bytes that, followed by zeros, lie in the interval."""
        window = int.from_bytes(self._low[-_WINDOW:])
        spared = next(n for n in range(_WINDOW, -1, -1) if -window % 256**n < self._range)
        self._add(-window % 256**spared)
        packed = bytes(self._low[: len(self._low) - spared])
        return packed.ljust(self._decisions // _DECISIONS_PER_BYTE + 1, b"\0")

    def _add(self, amount: int) -> None:
        place = len(self._low)
        while amount:
            place -= 1
            amount += self._low[place]
            self._low[place] = amount & 255
            amount >>= 8


class Decoder(Coder):
    def __init__(self, packed: bytes) -> None:
        super().__init__()
        if not packed:
            raise PackingError(DAMAGED)
        if packed[0] >= _LATER_MODELS:
            raise PackingError("The message was packed by a newer version. Update the app.")
        self._bytes = bytes(packed) + bytes(_WINDOW)
        self._most_decisions = len(packed) * _DECISIONS_PER_BYTE
        self._value = int.from_bytes(self._bytes[:_WINDOW])
        self._offset = _WINDOW

    def bit(self, chance: int, bit: bool) -> bool:
        share = self._share_of_one(chance)
        if self._decisions >= self._most_decisions:
            raise PackingError(DAMAGED)
        bit = self._value < share
        if bit:
            self._range = share
        else:
            self._value -= share
            self._range -= share
        while self._range < _LEAST_RANGE:
            if self._offset == len(self._bytes):
                raise PackingError(DAMAGED)
            self._range <<= 8
            self._value = self._value << 8 | self._bytes[self._offset]
            self._offset += 1
        return bit
