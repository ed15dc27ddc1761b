# One iterator on a slice of twelve values. Its header is at address 0, so value i is at address i.
testbench:
  block: trie_repr
  memory:
    - {address: 0, values: [1, 4, 6, 8, 10, 13, 17, 21, 22, 30, 31, 40]}
  steps:
    - {at: 0, open: {slice: 0}}
    - {at: 1, expect: {response: 1}}
    - {at: 10, next: {}}
    - {at: 11, expect: {response: 4}}
    - {at: 20, seek: {target: 20}}
    - {at: 27, expect: {response: {value: 21, address: 8}}}
    - {at: 40, seek: {target: 21}}          # the iterator is already there
    - {at: 40, expect: {response: 21}}
    - {at: 50, seek: {target: 41}}
    - {at: 53, expect: {response: end, counters: {model.iterator.seeks: 3}}}
