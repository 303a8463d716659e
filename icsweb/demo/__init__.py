"""An exercise for a newcomer to look around in. It arrives as real traffic would."""

from icsweb.demo.playing import DEMO_ID, demo_join_code

__all__ = ["DEMO_ID", "demo_join_code"]
