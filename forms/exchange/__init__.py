"""Files and messages of other systems, in and out."""
