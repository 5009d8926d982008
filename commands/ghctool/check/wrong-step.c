/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "check/wrong-step.h"

#include <string.h>

#include "codes.h"

enum {
    ADDRESSES_LEN = 2 * GHC_ADDRESS_LEN,
    STATIC_LEN = GHC_DICTIONARY_LEN - ADDRESSES_LEN,
    ONE_EXTEND =
        EXTEND_UNIT * (EXTEND_SA_MAX + 1), /* the sa that a single extend code cannot hold */
    TELLING_LEN = 4,                       /* so many equal bytes are no chance */
};

/* A step with the extend codes before it. Unlike the decoder, this goes on after a fault. */
typedef struct {
    step_kind_t kind;
    unsigned start, at; /* in the bytecode: of the extend codes, and of the step */
    unsigned place;     /* in the data */
    unsigned len, distance, sa, na;
} step_t;

typedef struct {
    const GByteArray *code, *data;
    GByteArray *window; /* the dictionary, then the data */
    GArray *steps;
    int missing; /* bytes of the data that the steps' lengths leave out */
} answer_t;

static bool
data_has(const answer_t *answer, unsigned place, const uint8_t *bytes, unsigned len)
{
    return place + len <= answer->data->len && memcmp(answer->data->data + place, bytes, len) == 0;
}

static void
parse(answer_t *answer)
{
    const GByteArray *code = answer->code;
    step_t step = {.start = 0};

    while (step.at < code->len) {
        const unsigned byte = code->data[step.at];

        if (byte >= CODE_EXTEND && byte < CODE_BACKREF) {
            step.sa += EXTEND_UNIT * (byte & EXTEND_SA_MAX);
            step.na += byte & EXTEND_NA_BIT ? EXTEND_UNIT : 0;
            step.at++;
            continue;
        }
        if (byte == CODE_STOP && step.at + 1 == code->len &&
            !data_has(answer, step.place, (const uint8_t *)"", 1))
            break;
        step.kind = byte <= LITERAL_MAX                      ? KIND_LITERAL
                    : byte >= CODE_BACKREF                   ? KIND_COPY
                    : byte >= CODE_ZEROS && byte < CODE_STOP ? KIND_ZEROS
                                                             : KIND_OTHER;
        step.len =
            step.kind == KIND_LITERAL
                ? byte
                : RUN_MIN + (step.kind == KIND_ZEROS ? byte & 0x0f : step.na + (byte >> 3 & 7));
        step.distance = step.sa + (byte & 7) + step.len;
        g_array_append_val(answer->steps, step);
        step.place += step.len;
        step.start = step.at += 1 + (step.kind == KIND_LITERAL ? byte : 0);
        if (step.kind == KIND_COPY)
            step.sa = step.na = 0;
    }
    answer->missing = (int)answer->data->len - (int)step.place;
}

static bool
code_has_data(const answer_t *answer, unsigned at, unsigned place, unsigned len)
{
    return at + len <= answer->code->len && data_has(answer, place, answer->code->data + at, len);
}

static bool
copies(const answer_t *answer, const step_t *step, unsigned distance)
{
    const unsigned here = GHC_DICTIONARY_LEN + step->place;

    return distance <= here && step->place <= answer->data->len &&
           data_has(answer, step->place, answer->window->data + here - distance, step->len);
}

static bool
is_right(const answer_t *answer, const step_t *step)
{
    static const uint8_t zeros[ZEROS_MAX];

    if (step->kind == KIND_LITERAL)
        return code_has_data(answer, step->at + 1, step->place, step->len);
    if (step->kind == KIND_ZEROS)
        return data_has(answer, step->place, zeros, step->len);
    return step->kind == KIND_COPY && copies(answer, step, step->distance);
}

/* Its count is sent as it is, or has wrapped round so that the data goes on where a code is due. */
static bool
is_long_literal(const answer_t *answer, const step_t *step, const step_t *before)
{
    const unsigned left = answer->data->len - MIN(step->place, answer->data->len);

    if (code_has_data(answer, step->start + 1, step->place, LITERAL_MAX + 1))
        return true;
    return before && before->kind == KIND_LITERAL && before->len + left > LITERAL_MAX &&
           code_has_data(answer, step->start, step->place,
                         MAX(LITERAL_MAX + 1 - before->len, MIN(left, TELLING_LEN)));
}

static bool
copies_with_swapped_addresses(const answer_t *answer, const step_t *step)
{
    uint8_t *window = answer->window->data, source[GHC_ADDRESS_LEN];
    bool right = false;

    for (unsigned turn = 0; turn < 2; turn++) {
        memcpy(source, window, GHC_ADDRESS_LEN);
        memcpy(window, window + GHC_ADDRESS_LEN, GHC_ADDRESS_LEN);
        memcpy(window + GHC_ADDRESS_LEN, source, GHC_ADDRESS_LEN);
        right |= turn == 0 && copies(answer, step, step->distance);
    }
    return right;
}

/* The rule follows from how far the distance that was sent is from one that would be right. */
static rule_t
rule_of_distance(const answer_t *answer, const step_t *step)
{
    const unsigned here = GHC_DICTIONARY_LEN + step->place, sent = step->distance;

    if (copies_with_swapped_addresses(answer, step))
        return RULE_ADDRESSES;
    if (sent > step->place && copies(answer, step, sent + STATIC_LEN))
        return RULE_STATIC_DICTIONARY;
    for (unsigned meant = sent + ONE_EXTEND; meant <= here; meant += ONE_EXTEND) {
        if (copies(answer, step, meant))
            return RULE_WIDE_SA;
    }
    if (sent > step->len && copies(answer, step, sent - step->len))
        return RULE_BACKREFERENCE;
    for (unsigned meant = step->len; meant <= here; meant++) {
        if (copies(answer, step, meant))
            return meant % EXTEND_UNIT == sent % EXTEND_UNIT ? RULE_EXTEND_SA
                                                             : RULE_BACKREFERENCE_DISTANCE;
    }
    return sent > here ? RULE_OUT_OF_RANGE : RULE_BACKREFERENCE;
}

/* earlier is the copy before this one, or NULL. */
static rule_t
rule_of_copy(const answer_t *answer, const step_t *step, const step_t *earlier)
{
    if (earlier && earlier->sa + earlier->na > 0) {
        step_t lasting = *step;

        lasting.len += earlier->na;
        if (copies(answer, &lasting, step->distance + earlier->sa + earlier->na))
            return RULE_EXTEND_RESET;
    }
    if (answer->missing == 0)
        return rule_of_distance(answer, step);
    if (answer->missing % EXTEND_UNIT != 0)
        return RULE_BACKREFERENCE_LENGTH;
    return answer->missing % (UINT8_MAX + 1) == 0 ? RULE_WIDE_NA : RULE_EXTEND_NA;
}

static wrong_step_t
blame(const answer_t *answer, const step_t *step, const step_t *earlier_copy)
{
    const unsigned byte = answer->code->data[step->at];
    const bool at_zero = data_has(answer, step->place, (const uint8_t *)"", 1);
    wrong_step_t wrong = {RULE_ZEROS, step->kind, 0, step->at};

    if (step->kind == KIND_LITERAL)
        wrong.rule = step->at + step->len < answer->code->len ? RULE_LITERAL : RULE_LITERAL_OVERRUN;
    else if (step->kind == KIND_COPY)
        wrong.rule = rule_of_copy(answer, step, earlier_copy);
    else if (step->kind == KIND_OTHER && byte >= CODE_STOP && at_zero)
        wrong.kind = KIND_ZEROS; /* a run too long for nnnn */
    else if (step->kind == KIND_OTHER)
        wrong.rule = byte < CODE_ZEROS   ? RULE_RESERVED_011
                     : byte == CODE_STOP ? RULE_STOP
                                         : RULE_RESERVED_1001;
    return wrong;
}

/* A run or a copy of the wrong length can give right bytes, and shows only in the literal after it
 * or at the end. */
static wrong_step_t
examine(const answer_t *answer)
{
    const step_t *steps = (const step_t *)(void *)answer->steps->data,
                 *end = steps + answer->steps->len;
    const step_t *step = steps, *run = NULL, *copy = NULL, *copy_before_run = NULL;
    unsigned suspects = KIND_LITERAL;
    wrong_step_t wrong = {answer->missing == 0 ? RULE_HEADER_STOP : RULE_LITERAL, KIND_OTHER, 0,
                          answer->code->len};

    for (; step < end; step++) {
        if (is_long_literal(answer, step, step > steps ? step - 1 : NULL))
            return (wrong_step_t){RULE_LONG_LITERAL, KIND_LONG_LITERAL,
                                  suspects | KIND_LONG_LITERAL, step->start};
        suspects |= step->kind;
        if (!is_right(answer, step))
            break;
        if (step->kind != KIND_LITERAL) {
            run = step;
            copy_before_run = copy;
        }
        copy = step->kind == KIND_COPY ? step : copy;
    }
    if (run && answer->missing != 0 &&
        (step == end ||
         (step->kind == KIND_LITERAL && !code_has_data(answer, step->at + 1, step->place, 1))))
        wrong = blame(answer, run, copy_before_run);
    else if (step < end)
        wrong = blame(answer, step, copy);
    wrong.suspects = suspects | wrong.kind;
    return wrong;
}

wrong_step_t
find_wrong_step(const ghc_dictionary_t *dictionary, const GByteArray *code, const GByteArray *data)
{
    answer_t answer = {code, data, g_byte_array_new(),
                       g_array_sized_new(false, false, sizeof(step_t), 1), 0};

    g_byte_array_append(answer.window, dictionary->bytes, GHC_DICTIONARY_LEN);
    g_byte_array_append(answer.window, data->data, data->len);
    parse(&answer);

    const wrong_step_t wrong = examine(&answer);

    g_byte_array_unref(answer.window);
    g_array_unref(answer.steps);
    return wrong;
}
