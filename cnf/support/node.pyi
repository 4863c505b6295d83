from typing import Any, TypeVar

_Node = TypeVar("_Node", bound=Node)

class Node:
    args: tuple[Any, ...]
    _detail: Any
    _size: int
    def __hash__(self) -> int: ...

def make(kind: type[_Node], detail: object, args: tuple[Node, ...]) -> _Node: ...
def with_operand(chain: _Node, operand: Node) -> _Node: ...
