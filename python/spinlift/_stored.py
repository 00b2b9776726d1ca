"""The version of the pickled form of the objects.

A pickle calls `_restore` of the object's class with this number and plain data: a metric as text,
and bytes whose order is fixed. Every later release must go on reading every earlier version.
"""

VERSION = 1


def check_version(version: int) -> None:
    if version != VERSION:
        raise ValueError(
            f"the pickle has version {version}, and this spinlift reads only version {VERSION}; "
            "install a later spinlift"
        )
