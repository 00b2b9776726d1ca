/* Parses and evaluates the calculator's lines. The parser works by
 * recursive descent, and computes each value as soon as it has read it, so it builds no tree. */
#include "calculator/calculator.h"

#include "calculator/functions.h"
#include "calculator/tokens.h"
#include "calculator/variables.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

/* A message quotes at most this many bytes of a token, so that a long name cannot crowd out the
 * cause. */
enum { QUOTED_LENGTH = 40 };

/* Expands to the two arguments with which "%.*s" prints a token. */
#define QUOTE(token)                                                                               \
    (int)((token).length < QUOTED_LENGTH ? (token).length : QUOTED_LENGTH), (token).text

struct cli_calculator {
    const clifford_algebra *algebra;
    const spin_frame *frame;
    cli_variables variables;
    clifford_multivector *result, *spare;
};

typedef struct parser {
    cli_calculator *calculator;
    const clifford_algebra *algebra;
    const char *line;
    cli_token token;
    unsigned depth;
    cli_expression_error *error;
    bool is_copy; /* that only looks ahead */
} parser;

clifford_status cli_calculator_new(cli_calculator **out, const clifford_algebra *algebra,
                                   const spin_frame *frame) {
    *out = NULL;
    if (clifford_algebra_axes(algebra) > CLIFFORD_MAX_BLADE_AXES)
        return CLIFFORD_TOO_MANY_AXES;
    cli_calculator *calculator = malloc(sizeof *calculator);
    if (!calculator)
        return CLIFFORD_NO_MEMORY;
    *calculator = (cli_calculator){.algebra = algebra, .frame = frame};
    clifford_status status = clifford_multivector_new(&calculator->result);
    if (!status)
        status = clifford_multivector_new(&calculator->spare);
    if (status)
        cli_calculator_free(calculator);
    else
        *out = calculator;
    return status;
}

void cli_calculator_free(cli_calculator *calculator) {
    if (!calculator)
        return;
    cli_variables_clear(&calculator->variables);
    clifford_multivector_free(calculator->spare);
    clifford_multivector_free(calculator->result);
    free(calculator);
}

/* ---- Errors ---- */

__attribute__((format(printf, 4, 5))) static clifford_status
fail(parser *p, clifford_status status, const char *place, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(p->error->message, sizeof p->error->message, format, arguments);
    va_end(arguments);
    p->error->offset = (size_t)(place - p->line);
    p->error->column = 1;
    for (const char *byte = p->line; byte < place; byte++)
        p->error->column += ((unsigned char)*byte & 0xc0) != 0x80;
    return status;
}

/* Returns the status. If that is a failure, it first records the status's message as the error, at
 * the place of the token. */
static clifford_status blame(parser *p, cli_token token, clifford_status status) {
    return status ? fail(p, status, token.text, "%s", clifford_status_message(status)) : status;
}

static clifford_status expected(parser *p, const char *wanted) {
    const cli_token found = p->token;
    if (found.kind == CLI_TOKEN_END)
        return fail(p, CLIFFORD_SYNTAX, found.text, "expected %s, but the line ends", wanted);
    if (*found.text < ' ' || *found.text > '~')
        return fail(p, CLIFFORD_SYNTAX, found.text,
                    "expected %s, not a character outside printable ASCII", wanted);
    return fail(p, CLIFFORD_SYNTAX, found.text, "expected %s, not '%.*s'", wanted, QUOTE(found));
}

/* ---- Operands ---- */

static cli_token advance(parser *p) {
    const cli_token passed = p->token;
    p->token = cli_token_read(passed.text + passed.length);
    return passed;
}

static cli_call begin_call(const parser *p, clifford_multivector *first) {
    return (cli_call){p->algebra, p->calculator->frame, {first}, .spare = p->calculator->spare};
}

/* Calls a function, and records a failure at its token. A function or a constant is named too. */
static clifford_status finish_call(parser *p, cli_token token, const cli_function *function,
                                   cli_call *call) {
    const clifford_status status = cli_function_call(function, call);
    if (!status)
        return status;
    const bool named = token.kind == CLI_TOKEN_NAME;
    return fail(p, status, token.text, "%s%s%s", named ? function->name : "", named ? ": " : "",
                call->cause ? call->cause : clifford_status_message(status));
}

static clifford_status parse_sum(parser *p, clifford_multivector *out);

static clifford_status read_number(parser *p, clifford_multivector *out, cli_token number) {
    char *ascii = malloc(number.length + 1);
    if (!ascii)
        return blame(p, number, CLIFFORD_NO_MEMORY);
    cli_token_spell_number(ascii, number);
    const clifford_status status = clifford_parse(p->algebra, out, ascii, NULL);
    free(ascii);
    return blame(p, number, status);
}

static clifford_status read_blade(parser *p, clifford_multivector *out, cli_token name) {
    clifford_term term;
    size_t end;
    const clifford_status status = clifford_parse_blade(p->algebra, &term, name.text, &end);
    const unsigned first = clifford_algebra_first_axis(p->algebra);
    if (status == CLIFFORD_NO_SUCH_AXIS)
        return fail(p, status, name.text, "no such axis in '%.*s': the axes count from %u to %u%s",
                    QUOTE(name), first, first + clifford_algebra_axes(p->algebra) - 1,
                    first && name.text[1] == '0' ? "; --first-axis 0 counts them from 0" : "");
    if (status || end != name.length)
        return fail(p, CLIFFORD_SYNTAX, name.text,
                    "'%.*s' is not a blade, which names each of its axes once", QUOTE(name));
    return blame(p, name, clifford_from_terms(p->algebra, out, 1, &term));
}

static clifford_status read_name(parser *p, clifford_multivector *out, cli_token name) {
    const clifford_multivector *value =
        cli_variables_find(&p->calculator->variables, name.text, name.length);
    if (value)
        return blame(p, name, clifford_copy(p->algebra, out, value));
    const cli_function *function = cli_function_find(name.text, name.length);
    if (!function)
        return fail(p, CLIFFORD_SYNTAX, name.text, "unknown name '%.*s'", QUOTE(name));
    if (function->arity)
        return expected(p, "'(' after a function's name");
    cli_call call = begin_call(p, out);
    return finish_call(p, name, function, &call);
}

static clifford_status parse_arguments(parser *p, const cli_function *function, cli_call *call) {
    const char *start = NULL;
    for (size_t k = 0; k < function->arity; k++) {
        advance(p);
        start = p->token.text;
        const clifford_status status = parse_sum(p, call->arguments[k]);
        const bool last = k + 1 == function->arity;
        if (status)
            return status;
        if (p->token.kind == (last ? ',' : ')'))
            return fail(p, CLIFFORD_SYNTAX, p->token.text, "%s takes %zu argument%s",
                        function->name, function->arity, function->arity > 1 ? "s" : "");
        if (p->token.kind != (last ? ')' : ','))
            return expected(p, last ? "an operator or ')'" : "an operator or ','");
    }
    advance(p);
    const clifford_multivector *final = call->arguments[function->arity - 1];
    call->number = clifford_multivector_coefficient(final, 0);
    if (function->ends_in_number && !cli_is_scalar(final))
        return fail(p, CLIFFORD_WRONG_GRADE, start, "%s needs a scalar here", function->name);
    return CLIFFORD_OK;
}

static clifford_status parse_call(parser *p, clifford_multivector *out, cli_token name) {
    const cli_function *function = cli_function_find(name.text, name.length);
    if (!function || !function->arity)
        return fail(p, CLIFFORD_SYNTAX, name.text, "unknown function '%.*s'", QUOTE(name));
    cli_call call = begin_call(p, out);
    clifford_status status = CLIFFORD_OK;
    for (size_t k = 1; k < function->arity && !status; k++)
        status = blame(p, name, clifford_multivector_new(&call.arguments[k]));
    if (!status && !(status = parse_arguments(p, function, &call)))
        status = finish_call(p, name, function, &call);
    for (size_t k = 1; k < function->arity; k++)
        clifford_multivector_free(call.arguments[k]);
    return status;
}

static clifford_status parse_operand(parser *p, clifford_multivector *out);

/* Parses what follows a function's name, an opening parenthesis or a prefix operator. */
static clifford_status parse_nested(parser *p, clifford_multivector *out, cli_token opener) {
    if (opener.kind == CLI_TOKEN_NAME)
        return parse_call(p, out, opener);
    const clifford_status status = (opener.kind == '(' ? parse_sum : parse_operand)(p, out);
    if (status || opener.kind == '+')
        return status;
    if (opener.kind == '-')
        return blame(p, opener, clifford_scale(p->algebra, out, out, -1));
    if (opener.kind == '~')
        return blame(p, opener, clifford_reverse(p->algebra, out, out));
    if (p->token.kind != ')')
        return expected(p, "an operator or ')'");
    advance(p);
    return CLIFFORD_OK;
}

static clifford_status parse_operand(parser *p, clifford_multivector *out) {
    const int kind = p->token.kind;
    if (kind == CLI_TOKEN_NUMBER)
        return read_number(p, out, advance(p));
    if (kind == CLI_TOKEN_BLADE)
        return read_blade(p, out, advance(p));
    if (kind != CLI_TOKEN_NAME && kind != '(' && kind != '+' && kind != '-' && kind != '~')
        return expected(p, "a value");
    const cli_token opener = advance(p);
    if (kind == CLI_TOKEN_NAME && p->token.kind != '(')
        return read_name(p, out, opener);
    if (p->depth == CLI_EXPRESSION_MAX_DEPTH)
        return fail(p, CLIFFORD_SYNTAX, opener.text,
                    "past the limit of %d levels of nesting; put parts in variables",
                    CLI_EXPRESSION_MAX_DEPTH);
    p->depth++;
    const clifford_status status = parse_nested(p, out, opener);
    p->depth--;
    return status;
}

/* ---- Operators ---- */

/* Any token but an infix operator has level 0. */
static int level_of(int kind) {
    const cli_function *const function = cli_operator_find(kind);
    return function ? function->level : 0;
}

static clifford_status parse_products(parser *p, clifford_multivector *out, int lowest_level);

static clifford_blade axes_of(const clifford_multivector *x) {
    clifford_blade axes = 0;
    for (size_t k = 0; k < clifford_multivector_count(x); k++)
        axes |= clifford_multivector_terms(x)[k].blade;
    return axes;
}

/* Whether x and the factors that follow it have too many terms. Factors on different axes multiply
 * their numbers of terms, so this is known before the many seconds that it takes to get there. It
 * reads ahead with a copy of the parser. */
static bool will_be_too_long(parser ahead, const clifford_multivector *x,
                             clifford_multivector *factor) {
    ahead.is_copy = true;
    clifford_blade axes = axes_of(x);
    size_t terms = clifford_multivector_count(x);
    while (terms <= CLIFFORD_MAX_TERMS && advance(&ahead).kind == '*' &&
           !parse_products(&ahead, factor, level_of('*') + 1) && !(axes & axes_of(factor))) {
        axes |= axes_of(factor);
        terms *= clifford_multivector_count(factor);
    }
    return terms > CLIFFORD_MAX_TERMS;
}

static clifford_status parse_products(parser *p, clifford_multivector *out, int lowest_level) {
    enum { TERMS_WORTH_FORESIGHT = 1 << 18 };
    clifford_multivector *right = NULL;
    bool may_look_ahead = !p->is_copy && !p->calculator->frame;
    clifford_status status = parse_operand(p, out);
    while (!status && level_of(p->token.kind) >= lowest_level) {
        if (may_look_ahead && right && p->token.kind == '*' &&
            clifford_multivector_count(out) >= TERMS_WORTH_FORESIGHT) {
            may_look_ahead = false;
            if (will_be_too_long(*p, out, right))
                status = blame(p, p->token, CLIFFORD_TOO_MANY_TERMS);
        }
        const cli_token sign = advance(p);
        if (!right)
            status = blame(p, sign, clifford_multivector_new(&right));
        if (status || (status = parse_products(p, right, level_of(sign.kind) + 1)))
            break;
        cli_call call = begin_call(p, out);
        call.arguments[1] = right;
        status = finish_call(p, sign, cli_operator_find(sign.kind), &call);
    }
    clifford_multivector_free(right);
    return status;
}

/* Terms that wait to be summed. Each addition copies the whole sum so far, so adding terms one by
 * one would take quadratic time. They are summed only when their number has doubled. */
typedef struct pile {
    size_t count, capacity;
    clifford_term *terms;
} pile;

static clifford_status pile_up(pile *waiting, const clifford_multivector *x, double sign) {
    const size_t count = clifford_multivector_count(x);
    if (waiting->count + count > CLIFFORD_MAX_TERMS)
        return CLIFFORD_TOO_MANY_TERMS;
    if (waiting->count + count > waiting->capacity) {
        const size_t capacity = 2 * waiting->capacity + count;
        clifford_term *terms = realloc(waiting->terms, capacity * sizeof *terms);
        if (!terms)
            return CLIFFORD_NO_MEMORY;
        *waiting = (pile){waiting->count, capacity, terms};
    }
    for (size_t k = 0; k < count; k++) {
        const clifford_term term = clifford_multivector_terms(x)[k];
        waiting->terms[waiting->count++] = (clifford_term){term.blade, sign * term.value};
    }
    return CLIFFORD_OK;
}

static bool continues_sum(const parser *p) {
    return p->token.kind == '+' || p->token.kind == '-';
}

static clifford_status parse_sum(parser *p, clifford_multivector *out) {
    pile waiting = {0};
    size_t summed = 0;
    clifford_status status = parse_products(p, out, 1);
    while (!status && continues_sum(p)) {
        const cli_token sign = advance(p);
        if (!waiting.count) {
            status = blame(p, sign, pile_up(&waiting, out, 1));
            summed = waiting.count;
        }
        if (status || (status = parse_products(p, out, 1)) ||
            (status = blame(p, sign, pile_up(&waiting, out, sign.kind == '-' ? -1 : 1))))
            break;
        if (waiting.count >= 2 * summed || !continues_sum(p)) {
            status =
                blame(p, sign, clifford_from_terms(p->algebra, out, waiting.count, waiting.terms));
            waiting.count = 0;
        }
    }
    free(waiting.terms);
    return status;
}

/* ---- Statements ---- */

static clifford_status parse_statement(parser *p, cli_line_kind *kind) {
    const cli_token first = p->token;
    const bool assigns = cli_token_read(first.text + first.length).kind == '=' &&
                         (first.kind == CLI_TOKEN_NAME || first.kind == CLI_TOKEN_BLADE);
    if (assigns) {
        const cli_function *function = cli_function_find(first.text, first.length);
        if (first.kind == CLI_TOKEN_BLADE || (function && !function->assignable))
            return fail(p, CLIFFORD_SYNTAX, first.text, "'%.*s' is built in and cannot be assigned",
                        QUOTE(first));
        advance(p);
        advance(p);
    }
    const clifford_status status = parse_sum(p, p->calculator->result);
    if (status)
        return status;
    if (p->token.kind != ';' && p->token.kind != CLI_TOKEN_END)
        return expected(p, "an operator such as '*'");
    *kind = assigns ? CLI_LINE_ASSIGNMENT : CLI_LINE_VALUE;
    if (!assigns)
        return CLIFFORD_OK;
    return blame(p, first,
                 cli_variables_assign(p->algebra, &p->calculator->variables, first.text,
                                      first.length, p->calculator->result));
}

clifford_status cli_calculator_evaluate(cli_calculator *calculator, clifford_multivector *value,
                                        cli_line_kind *kind, const char *line,
                                        cli_expression_error *error) {
    parser p = {calculator, calculator->algebra, line, cli_token_read(line), 0, error, false};
    clifford_status status = CLIFFORD_OK;
    *kind = CLI_LINE_EMPTY;
    while (!status && p.token.kind != CLI_TOKEN_END) {
        if (p.token.kind == ';')
            advance(&p);
        else
            status = parse_statement(&p, kind);
    }
    if (status || *kind == CLI_LINE_EMPTY)
        return status;
    return blame(&p, p.token, clifford_copy(p.algebra, value, calculator->result));
}
