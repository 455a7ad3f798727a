"""Dice for stock TEXT fields whose analyzer emits blurred codes."""
