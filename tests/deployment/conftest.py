from tests.icsweb.conftest import incident, other_incident, tablet

__all__ = ["incident", "other_incident", "tablet"]
