// Clauses that a program adds and removes. They lie in passive memory, and only the leftmost branch
// of all uses them, so no two uses race.
//
// Each clause is on two chains of a hash table: that of its predicate, and that of its first
// argument. It has the generations in which it came and went, and a call sees those of its own
// generation: the standard's logical update view. So a link is never cut out. A chain drops what
// has gone from its front, and is made anew when most of it has; calls that are under way keep the
// old links.
#include "base/random.h"
#include "isa/logic/errors.h"
#include "isa/logic/opcodes/opcodes.h"

namespace tyne::isa::logic {
namespace {

constexpr std::uint32_t chains = 1U << 14U;

enum class ChainWord : std::uint8_t {
  first,
  last,
  slack,    ///< the links whose clauses are there, less those whose clauses have gone
  unkeyed,  ///< of a predicate: its clauses whose first argument is a variable
  kind,     ///< 1, or 2 once it has had a rule
  words,
};
/// A clause and a link are terms of one argument, so that a record can hold them.
enum class ClauseWord : std::uint8_t { functor, argument, name, key, term, came, went };
enum class CursorWord : std::uint8_t { functor, argument, clause, next };

/// What a head is looked up by. The key is spare if its first argument could be anything.
struct Index {
  Word name;
  Word key;
};

class Database {
 public:
  explicit Database(Proof& proof)
      : p_(proof), memory_(proof.memory), x_(proof.memory.execution()) {}

  Index index_of(Word head) {
    head = p_.terms.resolve(head);
    require(p_.terms, Type::goal, head);
    if (!is_structure(head)) return {Word::functor(head.name(), 0), {}};
    const Word first = p_.terms.resolve(p_.terms.argument(head, 1));
    const Word name = p_.terms.functor(head);
    if (is_variable(first)) return {name, {}};
    return {name, is_structure(first) ? p_.terms.functor(first) : first};
  }

  void insert(bool at_front, Word head, Word body) {
    const Index index = index_of(head);
    const bool is_fact = p_.terms.resolve(body) == atom("true");
    // One copy, so that the two share their variables.
    const Word pair = p_.terms.new_structure(
        functor(":-", 2),
        {p_.terms.store(head, Terms::Mode::own), p_.terms.store(body, Terms::Mode::own)});
    const Word term = p_.terms.store(pair, Terms::Mode::fresh);
    const Word clause = object("$clause");
    write(at(clause, ClauseWord::name), index.name);
    write(at(clause, ClauseWord::key), index.key);
    write(at(clause, ClauseWord::term), term);
    write(at(clause, ClauseWord::came), next_generation());
    const Address all = chain_of({index.name, {}});
    if (!is_fact || read(all, ChainWord::kind).is(Kind::unk))
      write(word(all, ChainWord::kind), Word::integer(is_fact ? 1 : 2));
    add_link(all, clause, at_front);
    if (index.key.is(Kind::spare)) {
      add(word(all, ChainWord::unkeyed), 1);
    } else {
      add_link(chain_of(index), clause, at_front);
    }
  }

  /// Returns false if it had gone.
  bool erase(Word clause) {
    if (has_gone(clause)) return false;
    write(at(clause, ClauseWord::went), next_generation());
    const Word name = read(at(clause, ClauseWord::name));
    const Word key = read(at(clause, ClauseWord::key));
    const Address all = chain_of({name, {}});
    note_gone(all);
    key.is(Kind::spare) ? static_cast<void>(add(word(all, ChainWord::unkeyed), -1))
                        : note_gone(chain_of({name, key}));
    return true;
  }

  /// The first link to try, and the predicate's kind.
  std::pair<Word, Word> open(const Index& index) {
    Address chain = chain_of({index.name, {}});
    const Word kind = Word::integer(read(chain, ChainWord::kind).as_integer());
    if (!index.key.is(Kind::spare) && read(chain, ChainWord::unkeyed).bits() == 0)
      chain = chain_of(index);
    Word link = read(chain, ChainWord::first);
    std::int64_t dropped = 0;
    for (; link.is(Kind::ground) && has_gone(read(at(link, CursorWord::clause))); ++dropped)
      link = next_of(link);
    if (dropped > 0) {
      write(word(chain, ChainWord::first), link);
      if (link == nil_word) write(word(chain, ChainWord::last), nil_word);
      add(word(chain, ChainWord::slack), dropped);
    }
    return {link.is(Kind::ground) ? link : nil_word, kind};
  }

  /// The first link from this one on whose clause may match; nil if there is none.
  Word seek(Word link, const Index& index, std::int64_t generation) {
    for (; link.is(Kind::ground); link = next_of(link)) {
      const Word clause = read(at(link, CursorWord::clause));
      if (read(at(clause, ClauseWord::name)) != index.name) continue;
      const Word key = index.key.is(Kind::spare) ? index.key : read(at(clause, ClauseWord::key));
      if (key != index.key && !key.is(Kind::spare)) continue;
      const Word went = read(at(clause, ClauseWord::went));
      if ((went.is(Kind::unk) || went.as_integer() > generation) &&
          read(at(clause, ClauseWord::came)).as_integer() <= generation)
        break;
    }
    return link;
  }

  Word next_of(Word link) {
    const Word next = read(at(link, CursorWord::next));
    return next.is(Kind::ground) ? next : nil_word;
  }
  Word generation() {
    return Word::integer(read(at(main_process, first_of_database)).as_integer());
  }
  Word read(Address address) { return x_.ask_in(root_store, Operation::read, address); }

  /// An argument that must be what `object` has made.
  Word argument(std::size_t number, std::string_view name) {
    const Word term = p_.terms.resolve(p_.argument(number));
    if (!term.is(Kind::ground) || term.address().process() == definition_memory ||
        p_.terms.functor(term) != functor(name, 1) || read(at(term, 2)).is(Kind::unk)) {
      throw Trouble("a clause or a cursor of the database is needed");
    }
    return term;
  }

 private:
  Word atom(std::string_view text) { return Word::atom(x_.atoms().intern(text)); }
  Word functor(std::string_view name, std::uint32_t arity) {
    return Word::functor(atom(name).name(), arity);
  }
  static Address word(Address chain, ChainWord which) {
    return {main_process, chain.location() + raw(which)};
  }
  Word read(Address chain, ChainWord which) { return read(word(chain, which)); }
  void write(Address address, Word value) { memory_.write_in(root_store, address, value); }
  Word add(Address address, std::int64_t more) {
    return x_.ask_in(root_store, Operation::add, address, Word::integer(more));
  }
  Word next_generation() { return add(at(main_process, first_of_database), 1); }
  bool has_gone(Word clause) { return !read(at(clause, ClauseWord::went)).is(Kind::unk); }

  Word object(std::string_view name) {
    const Word made{Kind::ground, at(memory_.allocate(), 0)};
    write(at(made, 0), functor(name, 1));
    write(at(made, 1), nil_word);
    return made;
  }

  /// By its text, since no timing may depend on the number of an atom.
  std::uint64_t hash_of(Word key) {
    if (!key.is(Kind::atom) && !key.is(Kind::functor)) return key.bits();
    const std::string& text = x_.atoms().text(key.name());
    memory_.look_up();
    x_.toil_over(text);
    std::uint64_t hash = key.arity();
    for (const char c : text) hash = (hash + static_cast<unsigned char>(c)) * base::golden;
    return hash;
  }

  /// Those of predicates are apart from those of keys, so no clause is twice on one.
  Address chain_of(const Index& index) {
    const bool keyed = !index.key.is(Kind::spare);
    const std::uint64_t name = base::scramble(hash_of(index.name));
    const std::uint64_t number =
        base::scramble(name + (keyed ? hash_of(index.key) : 0)) % chains + (keyed ? chains : 0);
    x_.machine().compute(LatencyClass::multiply);
    return at(main_process, first_of_database + 1 + number * raw(ChainWord::words));
  }

  void add_link(Address chain, Word clause, bool at_front) {
    const Word link = object("$cursor");
    write(at(link, CursorWord::clause), clause);
    const Word neighbour = read(chain, at_front ? ChainWord::first : ChainWord::last);
    const bool alone = !neighbour.is(Kind::ground);
    if (!alone)
      write(at(at_front ? link : neighbour, CursorWord::next), at_front ? neighbour : link);
    if (alone || at_front) write(word(chain, ChainWord::first), link);
    if (alone || !at_front) write(word(chain, ChainWord::last), link);
    add(word(chain, ChainWord::slack), 1);
  }

  void note_gone(Address chain) {
    if (add(word(chain, ChainWord::slack), -2).as_integer() >= 0) return;
    Word link = read(chain, ChainWord::first);
    for (const ChainWord each : {ChainWord::first, ChainWord::last, ChainWord::slack})
      x_.ask_in(root_store, Operation::erase, word(chain, each));
    for (; link.is(Kind::ground); link = next_of(link)) {
      if (const Word clause = read(at(link, CursorWord::clause)); !has_gone(clause))
        add_link(chain, clause, false);
    }
  }

  Proof& p_;
  const Memory& memory_;
  Execution& x_;
};

}  // namespace

void insert_clause(Proof& p) {
  if (!p.search.await_run()) return;
  const bool at_front = p.terms.resolve(p.argument(0)) == Word::integer(0);
  Database(p).insert(at_front, p.argument(1), p.argument(2));
  p.succeed();
}

void open_cursor(Proof& p) {
  if (!p.search.await_run()) return;
  Database database(p);
  const auto [link, kind] = database.open(database.index_of(p.argument(0)));
  p.conclude(p.terms.unify(p.argument(1), link) &&
             p.terms.unify(p.argument(2), database.generation()) &&
             p.terms.unify(p.argument(3), kind));
}

void seek(Proof& p) {
  if (!p.search.await_run()) return;
  if (p.terms.resolve(p.argument(0)) == nil_word) return p.fail();
  Database database(p);
  const Word cursor = database.argument(0, "$cursor");
  const std::int64_t generation = p.terms.resolve(p.argument(1)).as_integer();
  const Index index = database.index_of(p.argument(2));
  const Word found = database.seek(cursor, index, generation);
  if (found == nil_word) return p.fail();
  const Word clause = database.read(at(found, CursorWord::clause));
  const Word rest = database.seek(database.next_of(found), index, generation);
  p.conclude(p.terms.unify(p.argument(3), clause) && p.terms.unify(p.argument(4), rest));
}

void recall(Proof& p) {
  Database database(p);
  const Word copy = p.terms.store(
      database.read(at(database.argument(0, "$clause"), ClauseWord::term)), Terms::Mode::fresh);
  const Word head = p.terms.argument(copy, 1);
  const Word body = p.terms.argument(copy, 2);
  p.conclude(p.terms.unify(p.argument(1), head) && p.terms.unify(p.argument(2), body));
}

void erase_clause(Proof& p) {
  if (!p.search.await_run()) return;
  Database database(p);
  p.conclude(database.erase(database.argument(0, "$clause")));
}

}  // namespace tyne::isa::logic
