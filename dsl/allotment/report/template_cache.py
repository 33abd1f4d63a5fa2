"""Keeps compiled templates, since compiling them takes longer than rendering most reports."""

from __future__ import annotations

import jinja2
from jinja2.bccache import Bucket, BytecodeCache

from allotment.basics.cache import recall, remember


class TemplateCache(BytecodeCache):
    """`settings` stands for whatever else shapes the compiled code."""

    def __init__(self, settings: str) -> None:
        self.settings = f"{jinja2.__version__} {settings}"

    def get_cache_key(self, name: str, filename: str | None = None) -> str:
        return f"template-{super().get_cache_key(name)}"

    def load_bytecode(self, bucket: Bucket) -> None:
        if code := recall(bucket.key, self.settings + bucket.checksum):
            bucket.bytecode_from_string(code)

    def dump_bytecode(self, bucket: Bucket) -> None:
        remember(bucket.key, self.settings + bucket.checksum, bucket.bytecode_to_string())
