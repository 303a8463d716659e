"""Text messages straight from an SMS gateway into an incident, with no operator."""
