"""The one reader of the public registers of chargers, which `evplanner.schema.registers` declares."""
