/* The accelerator as software sees it: its registers, and what it reads and writes in memory.
 * Plain C, for firmware too. docs/cosimulation.md explains their use. */
#ifndef JOINSIM_REGISTERS_H
#define JOINSIM_REGISTERS_H

#include <stdint.h> /* NOLINT(modernize-deprecated-headers) */

/* Every register has 64 bits, little-endian, and may be accessed in parts. The low 32 bits of
 * RING_HEAD and RING_TAIL must go in one access. */
#define JOINSIM_REG_ID 0x00u           /* read: JOINSIM_ID */
#define JOINSIM_REG_VERSION 0x08u      /* read: JOINSIM_INTERFACE_VERSION */
#define JOINSIM_REG_PAGE_NODES 0x10u   /* read: an image's pages must be at least this large */
#define JOINSIM_REG_DESCRIPTOR 0x18u   /* the address of the image; a multiple of 64 */
#define JOINSIM_REG_MEMORY_BYTES 0x20u /* usable bytes from DESCRIPTOR on; 0 for no limit */
#define JOINSIM_REG_CONTROL 0x28u      /* write: JOINSIM_CONTROL_* */
#define JOINSIM_REG_STATUS 0x30u       /* read: JOINSIM_STATUS_* */
#define JOINSIM_REG_ERROR_CAUSE 0x38u  /* read: JOINSIM_ERROR_* */
#define JOINSIM_REG_ERROR_DETAIL 0x40u /* read: see the list of JOINSIM_ERROR_* */
#define JOINSIM_REG_IRQ_ENABLE 0x48u   /* JOINSIM_IRQ_* */
#define JOINSIM_REG_IRQ_PENDING 0x50u  /* read: JOINSIM_IRQ_*, enabled or not */
#define JOINSIM_REG_IRQ_CLEAR 0x58u    /* write: JOINSIM_IRQ_* */
#define JOINSIM_REG_RING_BASE 0x60u    /* the address of the result ring; a multiple of 4 */
#define JOINSIM_REG_RING_BYTES 0x68u   /* a power of two up to 2^30; 0 to only count results */
#define JOINSIM_REG_RING_HEAD 0x70u    /* read: bytes written since the start, modulo 2^32 */
#define JOINSIM_REG_RING_TAIL 0x78u    /* bytes that software has taken, modulo 2^32 */

/* Performance counters, which are read-only and start at 0 with each run. */
#define JOINSIM_REG_CYCLES 0x100u        /* from the first task until the fixpoint */
#define JOINSIM_REG_TOTAL_CYCLES 0x108u  /* from the start until done */
#define JOINSIM_REG_RESULTS 0x110u       /* tuples that the joins produced, duplicates included */
#define JOINSIM_REG_ITERATIONS 0x118u    /* fixpoint iterations of recursive rules */
#define JOINSIM_REG_BYTES_READ 0x120u    /* from global memory */
#define JOINSIM_REG_BYTES_WRITTEN 0x128u /* to global memory */

/* Global memory is mapped into the register socket from this offset on. */
#define JOINSIM_WINDOW 0x10000u

/* If global memory is BRAM, the separate DRAM for results starts at this address. */
#define JOINSIM_RESULT_DRAM 0x10000000000ull

#define JOINSIM_ID 0x4E494F4Au /* "JOIN" */
#define JOINSIM_INTERFACE_VERSION 1u

#define JOINSIM_CONTROL_START 0x1u /* ignored while busy */
#define JOINSIM_CONTROL_ABORT 0x2u

#define JOINSIM_STATUS_BUSY 0x1u
#define JOINSIM_STATUS_DONE 0x2u
#define JOINSIM_STATUS_ERROR 0x4u

#define JOINSIM_IRQ_DONE 0x1u
#define JOINSIM_IRQ_ERROR 0x2u
#define JOINSIM_IRQ_RING 0x4u /* while the ring is at least half full; only RING_TAIL clears it */

#define JOINSIM_ERROR_NONE 0u
#define JOINSIM_ERROR_BUS 1u         /* detail: the address of the failed access */
#define JOINSIM_ERROR_DESCRIPTOR 2u  /* the descriptor is corrupt, or of another version */
#define JOINSIM_ERROR_UNSUITED 3u    /* a rule is too wide, or the image's pages too small */
#define JOINSIM_ERROR_MEMORY_FULL 4u /* detail: the nodes that would have been needed so far */
#define JOINSIM_ERROR_RING 5u        /* RING_BASE, RING_BYTES or RING_TAIL is not valid */
#define JOINSIM_ERROR_ABORTED 6u
#define JOINSIM_ERROR_CYCLE_LIMIT 7u /* detail: limits.max_cycles */
#define JOINSIM_ERROR_HOST_CALL 8u   /* detail: the address of the failed access */

/* The header of an image. Its offsets count bytes from the start of the image. */
struct joinsim_descriptor {
  uint32_t magic;         /* JOINSIM_ID */
  uint32_t version;       /* JOINSIM_INTERFACE_VERSION */
  uint32_t checksum;      /* FNV-1a from the next field to the end of the program */
  uint32_t program_words; /* size of the compiled program, which follows this struct */
  uint32_t relations;
  uint32_t directory_offset; /* of one joinsim_relation per relation, in declaration order */
  uint32_t nodes_offset;     /* of node 0 */
  uint32_t page_nodes;       /* each trie starts at a multiple of this */
  uint64_t image_nodes;      /* nodes in the image; the accelerator uses the memory after them */
};

/* One entry of the directory. The accelerator writes the entries before it reports DONE. */
struct joinsim_relation {
  uint64_t tuples;
  uint64_t trie_offset; /* of the root; trie_bytes is 0 for an empty or streamed relation */
  uint64_t trie_bytes;
};

/* A record of the ring is 32-bit words: the index of a relation, then a word for each column.
 * This decodes a column of type number. One of type unsigned needs no decoding. */
#define JOINSIM_NUMBER(word) ((int32_t)((word) ^ 0x80000000u))
/* This gives the IEEE 754 bits of a column of type float. */
#define JOINSIM_FLOAT_BITS(word) ((uint32_t)((word)&0x80000000u ? (word) ^ 0x80000000u : ~(word)))

/* Each host call in flight has a slot of this size on the socket hostCalls, from address 0 on.
 * The accelerator writes 32-bit words to the slot: the number of arguments, two words that name the
 * function, and the arguments. It then reads back 1 and the results, or 0 if there are none. */
#define JOINSIM_CALL_SLOT_BYTES 1024u

#endif
