"""How a form lies on paper: the `[paper]` table of its TOML file."""

from typing import Literal

from pydantic import BaseModel, ConfigDict


class Paper(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)

    orientation: Literal["portrait", "landscape"] = "portrait"
