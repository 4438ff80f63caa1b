#include "commands.hpp"
#include "natech/base/text.hpp"
#include "options.hpp"

namespace natech::app {
namespace {

std::string bash_script(const std::vector<CommandWords>& commands) {
  std::string names;
  std::string cases;
  for (const auto& [name, options] : commands) {
    names += name + " ";
    cases += fmt::format("      {}) words='--{}' ;;\n", name, join(options, " --"));
  }
  return fmt::format(R"sh(_natech() {{
  local words='' typed=${{COMP_WORDS[COMP_CWORD]}}
  if [ "$COMP_CWORD" = 1 ]; then
    words='{}--help --version'
  elif [[ $typed == -* ]]; then
    case ${{COMP_WORDS[1]}} in
{}    esac
  else
    case ${{COMP_WORDS[COMP_CWORD - 1]}} in
      --method) words='auto exact sample' ;;
      --format) words='csv parquet' ;;
      --objective) words='area loss' ;;
      --prior) words='none uniform tables' ;;
    esac
  fi
  COMPREPLY=($(compgen -W "$words" -- "$typed"))
}}
complete -o default -F _natech natech
)sh",
                     names, cases);
}

std::string fish_script(const std::vector<CommandWords>& commands) {
  std::string script;
  for (const auto& [name, options] : commands) {
    script += fmt::format("complete -c natech -n __fish_use_subcommand -f -a {}\n", name);
    for (const std::string& option : options)
      script += fmt::format("complete -c natech -n '__fish_seen_subcommand_from {}' -l {}\n", name, option);
  }
  return script;
}

}  // namespace

void completion(const Request& request, const Console& console) {
  const std::vector<CommandWords> commands = command_words();
  if (request.kind == "zsh") console.output("autoload -U +X bashcompinit && bashcompinit\n");
  console.output(request.kind == "fish" ? fish_script(commands) : bash_script(commands));
}

}  // namespace natech::app
