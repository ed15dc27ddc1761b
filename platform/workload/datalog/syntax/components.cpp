#include "platform/workload/datalog/syntax/components.h"

#include <algorithm>
#include <iterator>
#include <map>
#include <utility>

#include "platform/support/wording.h"
#include "platform/workload/datalog/syntax/size_limits.h"
#include "platform/workload/datalog/syntax/terms.h"

namespace joinsim {
namespace {

using syntax::Component;
using syntax::ComponentType;
using syntax::NameSet;
using syntax::Term;
using Content = syntax::Program;
using Rename = std::function<void(std::string&)>;

void forEachTermOf(Content& content, const std::function<void(Term&)>& visit) {
  for (syntax::Clause& clause : content.clauses) {
    for (Term& head : clause.heads) forEachTerm(head, visit);
    if (clause.body) forEachTerm(*clause.body, visit);
  }
}

void renameTypes(Content& content, const Rename& rename) {
  for (syntax::TypeDeclaration& type : content.types) {
    for (std::string& member : type.members) rename(member);
    for (syntax::Branch& branch : type.branches) {
      for (syntax::Pair& field : branch.fields) rename(field.value);
    }
  }
  for (syntax::Directive& directive : content.directives) {
    if (directive.kind != syntax::Directive::Kind::decl) continue;
    for (syntax::Pair& attribute : directive.pairs) rename(attribute.value);
  }
  forEachTermOf(content, [&](Term& term) {
    if (term.kind == Term::Kind::cast) rename(term.text);
  });
}

/// Puts `prefix` before each name that the content declares. Other names are left for the enclosing
/// instances.
void qualify(Content& content, const std::string& prefix) {
  NameSet types;
  NameSet branches;
  NameSet relations;
  const auto within = [&](const NameSet& own) {
    return [&](std::string& name) { name = own.contains(name) ? prefix + name : name; };
  };
  for (syntax::TypeDeclaration& type : content.types) {
    types.insert(std::exchange(type.name, prefix + type.name));
    for (syntax::Branch& branch : type.branches) {
      if (!branch.name.empty()) branches.insert(std::exchange(branch.name, prefix + branch.name));
    }
  }
  renameTypes(content, within(types));
  forEachTermOf(content, [&](Term& term) {
    if (term.kind == Term::Kind::branch) within(branches)(term.text);
  });
  for (const syntax::Directive& directive : content.directives) {
    if (directive.kind != syntax::Directive::Kind::decl) continue;
    relations.insert(directive.relations.begin(), directive.relations.end());
  }
  for (syntax::Directive& directive : content.directives) {
    std::ranges::for_each(directive.relations, within(relations));
  }
  const auto renameAtom = [&](Term& atom) { within(relations)(atom.text); };
  for (syntax::Clause& clause : content.clauses) {
    for (Term& head : clause.heads) forEachAtom(head, renameAtom);
    if (clause.body) forEachAtom(*clause.body, renameAtom);
  }
}

void append(Content& content, Content more) {
  std::ranges::move(more.types, std::back_inserter(content.types));
  std::ranges::move(more.directives, std::back_inserter(content.directives));
  std::ranges::move(more.clauses, std::back_inserter(content.clauses));
}

void requireInherited(const syntax::Pair& relation, const Content& inherited) {
  const auto declares = [&](const syntax::Directive& directive) {
    return std::ranges::count(directive.relations, relation.name) > 0;
  };
  if (std::ranges::any_of(inherited.directives, declares)) return;
  throw InputError(
      relation.where,
      inQuotes(relation.name) + " cannot be overridden, since this component does not inherit it");
}

class Instantiator {
 public:
  explicit Instantiator(const Content& program) : program_(program) { index(program, nullptr); }

  Content all() {
    Content content;
    addInstances(program_, {}, content);
    return content;
  }

 private:
  /// Where a name is looked up, and what the parameters stand for there.
  struct Context {
    const Component* component = nullptr;
    std::map<std::string, std::string> arguments;
    std::size_t depth = 0;

    std::string resolve(const std::string& name) const {
      return arguments.contains(name) ? arguments.at(name) : name;
    }
  };

  void index(const Content& body, const Component* owner) {
    for (const Component& component : body.components) {
      if (!byName_.emplace(std::pair(owner, component.type.name), &component).second) {
        throw InputError(component.type.where,
                         "component " + inQuotes(component.type.name) + " is declared twice");
      }
      owners_[&component] = owner;
      index(component.body, &component);
    }
  }

  void spend(std::size_t work, const Context& context, const Location& where) {
    requireAtMost(context.depth, 32,
                  "components here hold or inherit themselves, or are nested more deeply", where);
    requireAtMost(work_ += work, 200'000,
                  "with its components copied out, the program has more terms", where);
  }

  /// Finds a component among those that `scope` holds or inherits.
  const Component* findIn(const Component* scope, const std::string& name, Context context) {
    if (const auto own = byName_.find({scope, name}); own != byName_.end()) return own->second;
    if (scope == nullptr) return nullptr;
    ++context.depth;
    spend(1, context, scope->type.where);
    for (const ComponentType& base : scope->bases) {
      const Component* inherited = find(owners_[scope], context.resolve(base.name), context);
      if (inherited == nullptr) continue;
      if (const Component* found = findIn(inherited, name, context)) return found;
    }
    return nullptr;
  }

  const Component* find(const Component* scope, const std::string& name, const Context& context) {
    const Component* found = findIn(scope, name, context);
    return found != nullptr || scope == nullptr ? found : find(owners_[scope], name, context);
  }

  Context enter(const ComponentType& type, const Context& outer, const Component* scope) {
    const std::string name = outer.resolve(type.name);
    Context inner{find(scope, name, outer), outer.arguments, outer.depth + 1};
    spend(10, inner, type.where);
    if (inner.component == nullptr) {
      std::vector<std::string> names;
      for (const auto& [key, component] : byName_) names.push_back(key.second);
      throw InputError(
          type.where, "component " + inQuotes(name) + " is not declared" + suggestion(name, names));
    }
    const std::vector<std::string>& parameters = inner.component->type.arguments;
    if (parameters.size() != type.arguments.size()) {
      throw InputError(type.where, inQuotes(name) + " has " +
                                       counted(parameters.size(), "parameter") + ", but is given " +
                                       counted(type.arguments.size(), "argument"));
    }
    for (std::size_t index = 0; index < parameters.size(); ++index) {
      inner.arguments[parameters[index]] = outer.resolve(type.arguments[index]);
    }
    return inner;
  }

  void addInstances(const Content& body, const Context& context, Content& content) {
    NameSet names;
    for (const auto& [name, type] : body.instances) {
      if (!names.insert(name).second) {
        throw InputError(type.where, "instance " + inQuotes(name) + " is declared twice");
      }
      Content instance = contentOf(enter(type, context, context.component), {});
      qualify(instance, name + ".");
      append(content, std::move(instance));
    }
  }

  /// A component's content with all that it inherits, except the clauses of the `overridden`
  /// relations.
  Content contentOf(const Context& context, const NameSet& overridden) {
    const Component& component = *context.component;
    const Content& body = component.body;
    NameSet overriddenInBases = overridden;
    for (const syntax::Pair& relation : body.overrides) overriddenInBases.insert(relation.name);
    Content content;
    for (const ComponentType& base : component.bases) {
      // Look first for a base that is nested in this component, since a search from the enclosing
      // scope would miss it.
      const bool isOwn = byName_.contains({&component, context.resolve(base.name)});
      const Context inner = enter(base, context, isOwn ? &component : owners_[&component]);
      append(content, contentOf(inner, overriddenInBases));
    }
    for (const syntax::Pair& relation : body.overrides) requireInherited(relation, content);

    Content own{body.types, body.directives, body.clauses, {}, {}, {}};
    std::size_t size = 0;
    forEachTermOf(own, [&](const Term& /*term*/) { ++size; });
    for (const auto& type : own.types) size += 1 + type.members.size() + 10 * type.branches.size();
    for (const auto& it : own.directives) size += it.relations.size() + it.pairs.size();
    spend(size, context, component.type.where);
    renameTypes(own, [&](std::string& name) {
      if (std::ranges::count(body.types, name, &syntax::TypeDeclaration::name) > 0) return;
      name = context.resolve(name);
    });
    for (syntax::Clause& clause : own.clauses) {
      std::erase_if(clause.heads, [&](const Term& head) { return overridden.contains(head.text); });
    }
    std::erase_if(own.clauses, [](const syntax::Clause& clause) { return clause.heads.empty(); });
    append(content, std::move(own));
    addInstances(body, context, content);
    return content;
  }

  const Content& program_;
  std::map<std::pair<const Component*, std::string>, const Component*> byName_;
  std::map<const Component*, const Component*> owners_;
  std::size_t work_ = 0;
};

}  // namespace

void instantiateComponents(syntax::Program& program) {
  if (!program.overrides.empty()) {
    throw InputError(program.overrides.front().where, ".override belongs inside a component");
  }
  append(program, Instantiator(program).all());
  program.components.clear();
  program.instances.clear();
}

}  // namespace joinsim
