/* The bytecode of 6LoWPAN Generic Header Compression (RFC 7400): plain C11, no allocation.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef GHC_CODEC_H
#define GHC_CODEC_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define GHC_ADDRESS_LEN 16
#define GHC_DICTIONARY_LEN 48
#define GHC_DRAFT06_DICTIONARY_LEN 56
#define GHC_CONTEXT_COUNT 16

/* Enough for any text of the ghc_describe functions. */
#define GHC_TEXT_SIZE 160

/* No code byte appends more than this, so it bounds the output of any bytecode. */
#define GHC_MAX_EXPANSION 17

typedef enum {
    GHC_OK,  /* a step was decoded, or the encoder is done */
    GHC_END, /* the bytecode is over and was sound */

    /* The bytecode is over and the output is whole, but the sender erred. */
    GHC_UNUSED_EXTEND,    /* an extend code that no backreference follows */
    GHC_BYTES_AFTER_STOP, /* a payload goes on after STOP */

    /* The output holds the steps before the fault. */
    GHC_RESERVED_CODE,        /* 011xxxxx, or 1001nnnn with nnnn > 0 */
    GHC_LITERAL_OVERRUN,      /* a literal runs past the end of the bytecode */
    GHC_BACKREF_OUT_OF_RANGE, /* a backreference starts before the dictionary */
    GHC_MISSING_STOP,         /* a header's bytecode ends without STOP */
    GHC_NIBBLECODE_OVERRUN,   /* nibblecode ends without its 0 nibble */
    GHC_UNKNOWN_CONTEXT,      /* a reference to a context that the caller did not supply */
    GHC_OUTPUT_FULL,          /* the caller's output buffer is too small */

    GHC_WORKSPACE_TOO_SMALL, /* the encoder needs GHC_ENCODE_CELLS() cells */
} ghc_result_t;

typedef enum {
    GHC_OP_LITERAL,    /* 0kkkkkkk */
    GHC_OP_ZEROS,      /* 1000nnnn */
    GHC_OP_STOP,       /* 10010000 */
    GHC_OP_EXTEND,     /* 101nssss */
    GHC_OP_BACKREF,    /* 11nnnkkk */
    GHC_OP_CONTEXT,    /* 011xiiii, draft 05 only */
    GHC_OP_NIBBLECODE, /* 1001nnnn, draft 05 only */
} ghc_op_t;

/* What a backreference reads. A span sets several bits. */
enum {
    GHC_FROM_SOURCE = 0x01,
    GHC_FROM_DESTINATION = 0x02,
    GHC_FROM_STATIC = 0x04,
    GHC_FROM_OUTPUT = 0x08,
    GHC_FROM_PSEUDO_HEADER = 0x10, /* a draft's length and next header */
};

typedef enum {
    GHC_PAYLOAD, /* the bytecode ends with its buffer */
    GHC_HEADER,  /* the bytecode ends at STOP, and other data may follow */
} ghc_framing_t;

/* A 6LoWPAN address context. */
typedef struct {
    bool known;                      /* false leaves the other fields meaningless */
    uint8_t bits;                    /* prefix length, at most 128 */
    uint8_t prefix[GHC_ADDRESS_LEN]; /* bits past the length are ignored */
} ghc_context_t;

/* What stands before the output, and which codes are in use. */
typedef struct {
    uint8_t bytes[GHC_DRAFT06_DICTIONARY_LEN]; /* source, destination, then the rest */
    size_t len;                                /* 48; 40 for draft 05, and 56 for draft 06 */
    bool draft05;                              /* context references and nibblecode are legal */
    const ghc_context_t *contexts;             /* GHC_CONTEXT_COUNT of them, or NULL */
} ghc_dictionary_t;

/* One instruction. After a fault it describes the instruction at fault, as far as it is known. */
typedef struct {
    ghc_op_t op;        /* its kind */
    size_t code_offset; /* where it starts in the bytecode */
    size_t code_len;    /* its code byte and argument */
    size_t out_offset;  /* where its bytes start in the output */
    size_t out_len;     /* bytes that it appends */
    size_t distance;    /* backreference: s */
    size_t read_offset; /* backreference: where it reads, from the start of the dictionary */
    unsigned source;    /* backreference: GHC_FROM_ bits */
    unsigned sa, na;    /* extend: what it adds to each */
    unsigned context;   /* context reference: i */
} ghc_step_t;

/* Callers may read these fields; only the decoder writes them. */
typedef struct {
    const ghc_dictionary_t *dictionary; /* must outlive the decoder */
    ghc_framing_t framing;              /* how the bytecode ends */
    const uint8_t *code;                /* the bytecode */
    size_t code_len;                    /* bytes in code */
    size_t code_used;                   /* bytes of code behind the steps so far */
    uint8_t *out;                       /* the output */
    size_t out_capacity;                /* room in out */
    size_t out_len;                     /* bytes in out so far */
    size_t sa, na;                      /* the decompression variables */
    size_t extend_end;                  /* just past the first extend code not yet used, or 0 */
    bool stopped;                       /* STOP was seen */
} ghc_decoder_t;

/* The dictionary of RFC 7400: both addresses and the 16 static bytes. */
void ghc_dictionary_rfc7400(ghc_dictionary_t *dictionary, const uint8_t *source,
                            const uint8_t *destination);

/* The dictionary of draft-bormann-6lowpan-ghc-05: the IPv6 pseudo-header. Its length is the
 * upper layer's, so for UDP it counts the UDP header. No step's length depends on it, so a first
 * run with any length finds the one to put here. */
void ghc_dictionary_draft05(ghc_dictionary_t *dictionary, const uint8_t *source,
                            const uint8_t *destination, uint32_t length, uint8_t next_header,
                            const ghc_context_t *contexts);

/* The dictionary of draft 06: that pseudo-header, and then the 16 static bytes. */
void ghc_dictionary_draft06(ghc_dictionary_t *dictionary, const uint8_t *source,
                            const uint8_t *destination, uint32_t length, uint8_t next_header);

/* Writes a context's prefix over the leading bits of bytes and keeps the other bits. */
void ghc_context_apply(const ghc_context_t *context, uint8_t *bytes);

void ghc_decoder_init(ghc_decoder_t *decoder, const ghc_dictionary_t *dictionary,
                      ghc_framing_t framing, const uint8_t *code, size_t code_len, uint8_t *out,
                      size_t out_capacity);

/* Runs one instruction and returns GHC_OK. Any other result is final, and later calls repeat it. */
ghc_result_t ghc_decode_step(ghc_decoder_t *decoder, ghc_step_t *step);

/* Runs all instructions and returns the final result, with its step. */
ghc_result_t ghc_decode(ghc_decoder_t *decoder, ghc_step_t *step);

/* Whether a final result leaves the whole header or payload in the output. */
bool ghc_output_is_whole(ghc_result_t result);

/* The encoder's working memory, one cell for each byte of dictionary and data. */
typedef struct {
    uint32_t cost;     /* shortest bytecode from here to the end */
    uint32_t len;      /* bytes that its first step appends */
    uint32_t distance; /* that step's s, if it is a backreference */
    uint32_t match;    /* bytes that agree at a distance of this cell's index */
    uint8_t op;        /* that step's ghc_op_t */
    uint8_t byte;      /* the dictionary or data byte here */
} ghc_encode_cell_t;

#define GHC_ENCODE_CELLS(len) ((len) + GHC_DICTIONARY_LEN + 1)
#define GHC_ENCODE_BOUND(len) ((len) + (len) / 95 + 1)

/* Finds the shortest RFC 7400 bytecode for data, without STOP, in time quadratic in len.
 * It sets *code_len, even with GHC_OUTPUT_FULL. A NULL code asks for the length alone.
 * With the longer dictionary of draft 06 it needs 8 more cells. */
ghc_result_t ghc_encode(const ghc_dictionary_t *dictionary, const uint8_t *data, size_t len,
                        ghc_encode_cell_t *cells, size_t cell_count, uint8_t *code,
                        size_t code_capacity, size_t *code_len);

/* Fixed names: "Literal", "destination address", "reserved_code". NULL for other values. */
const char *ghc_op_name(unsigned op);
const char *ghc_source_name(unsigned source);
const char *ghc_result_name(unsigned result);

/* One line for a step that returned GHC_OK: which output bytes it makes, and from what. */
void ghc_describe_step(const ghc_decoder_t *decoder, const ghc_step_t *step,
                       char text[GHC_TEXT_SIZE]);

/* One line for the decoder's final result, with the numbers behind it. */
void ghc_describe_result(const ghc_decoder_t *decoder, const ghc_step_t *step, ghc_result_t result,
                         char text[GHC_TEXT_SIZE]);

#ifdef __cplusplus
}
#endif

#endif
