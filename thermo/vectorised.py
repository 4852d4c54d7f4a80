"""Turn a scalar CasADi function into one that takes each of its steps for many rows at once.

CasADi interprets a function step by step, and spends far longer on choosing a step than on its
arithmetic. Its `map` repeats that for each row. Here it is done once, and the numbers are the same.
"""

import math

import casadi

from azeosynth.thermo.algebra import Value


def vectorised(function: casadi.Function, count: int) -> casadi.Function | None:
    """The equal of `function.map(count)`; None if it calls other functions, as a flash does.

    `function` is of SX symbols, and its inputs are dense columns. Of an output, only the non-zeros
    are returned, in one column a row.
    """
    operations = list(map(function.instruction_id, range(function.n_instructions())))
    if casadi.OP_CALL in operations:
        return None
    inputs = [casadi.MX.sym("rows", function.numel_in(n), count) for n in range(function.n_in())]
    given = [casadi.horzsplit(each.T) for each in inputs]
    found: list[list[Value]] = [[None] * function.nnz_out(n) for n in range(function.n_out())]
    registers: dict[int, Value] = {}
    for step, operation in enumerate(operations):
        reads, writes = function.instruction_input(step), function.instruction_output(step)
        if operation == casadi.OP_OUTPUT:
            value = registers[reads[0]]
            found[writes[0]][writes[1]] = casadi.repmat(value, count // value.numel(), 1)
            continue
        if operation == casadi.OP_INPUT:
            value = given[reads[0]][reads[1]]
        elif operation == casadi.OP_CONST:
            value = casadi.MX(function.instruction_constant(step))
        elif len(reads) == 1:
            value = casadi.MX.unary(operation, registers[reads[0]])
        else:
            value = casadi.MX.binary(operation, registers[reads[0]], registers[reads[1]])
        registers[writes[0]] = value
    outputs = [casadi.densify(casadi.horzcat(*columns).T) for columns in found]
    return casadi.Function("vectorised", inputs, outputs)


def padded(function: casadi.Function, count: int) -> casadi.Function:
    """A vectorised function for any number of rows, in blocks. The first row fills the last one."""
    blocks = math.ceil(count / function.size2_in(0))
    function = function.map(blocks) if blocks > 1 else function
    if not (spare := function.size2_in(0) - count):
        return function
    inputs = [casadi.MX.sym("rows", function.size1_in(n), count) for n in range(function.n_in())]
    filled = [casadi.horzcat(each, casadi.repmat(each[:, 0], 1, spare)) for each in inputs]
    return casadi.Function("padded", inputs, [each[:, :count] for each in function.call(filled)])


def call_cost(count: int) -> float:
    """The time of a vectorised call, in rows of `map`."""
    return 4 + count / 10
