"""Handing a named tuple from kernel to kernel as one pointer.

numba passes a tuple by spreading it out, seven words for each array. For a search's state that is 170 arguments to
every call, which is slow to run and slower still to compile.
"""

from typing import Any

from numba.core import cgutils
from numba.core.imputils import lower_getattr_generic
from numba.core.types.abstract import Type
from numba.core.types.containers import BaseNamedTuple
from numba.core.typing.templates import AttributeTemplate, infer_getattr
from numba.extending import intrinsic, models, register_model


class Reference(Type):
    """numba's type for a pointer to a named tuple."""

    def __init__(self, target: Any) -> None:
        self.target = target
        super().__init__(f"reference to {target}")

    @property
    def mangling_args(self) -> tuple[str, tuple[()]]:
        """A short name for compiled symbols, which would otherwise spell out every member."""
        return f"reference_{self.target.instance_class.__name__}", ()

    def member(self, name: str) -> Any:
        """The type of a member. A tuple within the tuple is passed as a pointer too."""
        member = self.target[self.target.fields.index(name)]
        return Reference(member) if isinstance(member, BaseNamedTuple) else member


@register_model(Reference)
class _Model(models.PrimitiveModel):
    def __init__(self, manager: Any, reference: Reference) -> None:
        super().__init__(manager, reference, manager.lookup(reference.target).get_value_type().as_pointer())


@infer_getattr
class _Members(AttributeTemplate):
    key = Reference

    def generic_resolve(self, reference: Reference, name: str) -> Any:
        return reference.member(name) if name in reference.target.fields else None


@lower_getattr_generic(Reference)
def _load_member(context: Any, builder: Any, reference: Reference, pointer: Any, name: str) -> Any:
    address = cgutils.gep_inbounds(builder, pointer, 0, reference.target.fields.index(name))
    return address if isinstance(reference.member(name), Reference) else builder.load(address)


@intrinsic
def by_reference(typing_context: Any, target: Any) -> Any:
    """A pointer to the tuple, good until the calling kernel returns. Its members read as the tuple's do."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return cgutils.alloca_once_value(builder, arguments[0])

    return Reference(target)(target), generate
