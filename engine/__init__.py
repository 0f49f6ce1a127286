"""All of Weighpoint's logic. Internal: programs import `weighpoint`."""
