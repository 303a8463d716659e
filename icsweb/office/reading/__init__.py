"""A form as a person reads it. It uses no database, and mirrors frontend/src/catalogue/."""
