"""The rows that a section yields: a figure, with or without a target."""
from dataclasses import dataclass


@dataclass
class Row:
    measure: str
    value: str
    target: str = ""
    is_met: bool = True


def at_most(limit, measure, value, form="{:.2f}"):
    return Row(measure, form.format(value), f"at most {form.format(limit)}", value <= limit)


def at_least(limit, measure, value, form="{:.2f}"):
    return Row(measure, form.format(value), f"at least {form.format(limit)}", value >= limit)
