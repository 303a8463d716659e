"""Why an incident is not in step: a state, and a reason that a person can act on."""

from icsweb.uicds.models import State


class TroubleError(Exception):
    def __init__(self, state: State, reason: str, *, was_received: bool = True) -> None:
        super().__init__(reason)
        self.state, self.reason = state, reason
        # False only if the request surely never reached the core's services.
        self.was_received = was_received

    @property
    def is_refusal(self) -> bool:
        """The core heard, and said no. Version 2.0 says it with a fault where 1.2 rejects."""
        return self.state in (State.REJECTED, State.FAULT)

    @property
    def did_nothing(self) -> bool:
        return self.state == State.REJECTED or not self.was_received
