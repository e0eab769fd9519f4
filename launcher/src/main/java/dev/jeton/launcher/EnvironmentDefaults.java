package dev.jeton.launcher;

import dev.jeton.gateway.config.text.Lookalikes;
import dev.jeton.gateway.config.text.ServiceLinks;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.IDefaultValueProvider;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;

/**
 * Gives every flag a variable: {@code --data-dir} is {@code JETON_DATA_DIR}. The flag wins. Since nobody sees a
 * variable on the command line, this also says which one is behind a failure.
 */
record EnvironmentDefaults(Map<String, String> environment) implements IDefaultValueProvider {
    /** A flag that the command line leaves to its variable. */
    private record Setting(String flag, String variable, String value) {
        boolean isServiceLink() {
            return ServiceLinks.isLink(variable, value);
        }

        boolean isMentionedIn(String message) {
            return Stream.of(flag, value)
                    .anyMatch(word -> Pattern.compile("(?<![\\w-])" + Pattern.quote(word) + "(?![\\w-])")
                            .matcher(message)
                            .find());
        }
    }

    @Override
    public @Nullable String defaultValue(ArgSpec argument) {
        return settingOf(argument)
                .filter(setting -> !setting.isServiceLink())
                .map(Setting::value)
                .findFirst()
                .orElse(null);
    }

    /** About variables that may not do what was meant. */
    List<String> warnings(ParseResult parsed) {
        List<String> warnings = new ArrayList<>();
        for (Setting setting : settings(parsed)) {
            if (setting.isServiceLink() && !ServiceLinks.hasSiblings(setting.variable, environment)) {
                warnings.add(setting.variable + " is ignored: it holds an address, as Kubernetes and Docker set for a"
                        + " service, and not a port's number.");
            }
            Lookalikes.firstStray(setting.value)
                    .ifPresent(stray -> warnings.add(setting.variable + " has " + Lookalikes.name(stray)
                            + ". If it came with pasted text, " + Lookalikes.advice(stray) + "."));
        }
        return warnings;
    }

    /** What to add to the message about a value that does not parse: its variable, if it came from one. */
    String blame(ParameterException mistake, String[] args) {
        List<Setting> unmatched = mistake.getCommandLine().getCommandSpec().options().stream()
                .flatMap(this::settingOf)
                .filter(setting -> Arrays.stream(args)
                        .noneMatch(arg -> arg.equals(setting.flag) || arg.startsWith(setting.flag + "=")))
                .toList();
        return name(unmatched.stream()
                .filter(setting -> setting.isMentionedIn(String.valueOf(mistake.getMessage())))
                .toList());
    }

    /**
     * What to add to a command's failure: the variables whose flag or value it mentions, or else all that are in use.
     */
    String blame(String sentence, ParseResult parsed) {
        List<Setting> used = settings(parsed).stream()
                .filter(setting -> !setting.isServiceLink())
                .toList();
        List<Setting> mentioned =
                used.stream().filter(setting -> setting.isMentionedIn(sentence)).toList();
        return name(mentioned.isEmpty() ? used : mentioned);
    }

    private static String name(List<Setting> settings) {
        return settings.isEmpty()
                ? ""
                : settings.stream()
                        .map(setting -> setting.flag + " is set by " + setting.variable
                                + Lookalikes.first(setting.value).stream()
                                        .mapToObj(pasted -> ", which has " + Lookalikes.name(pasted))
                                        .collect(Collectors.joining()))
                        .collect(Collectors.joining("; ", " (", ")"));
    }

    private List<Setting> settings(ParseResult parsed) {
        Map<String, Setting> byFlag = new LinkedHashMap<>();
        List<OptionSpec> given = new ArrayList<>();
        for (ParseResult command = parsed; command != null; command = command.subcommand()) {
            command.commandSpec().options().stream()
                    .flatMap(this::settingOf)
                    .forEach(setting -> byFlag.put(setting.flag, setting));
            given.addAll(command.matchedOptions());
        }
        given.forEach(option -> byFlag.remove(option.longestName()));
        return List.copyOf(byFlag.values());
    }

    private Stream<Setting> settingOf(ArgSpec argument) {
        if (!(argument instanceof OptionSpec option) || option.usageHelp() || option.versionHelp()) {
            return Stream.empty();
        }
        String flag = option.longestName();
        String variable = "JETON_" + flag.substring(2).replace('-', '_').toUpperCase(Locale.ROOT);
        String value = environment.getOrDefault(variable, "").strip();
        return value.isEmpty() ? Stream.empty() : Stream.of(new Setting(flag, variable, value));
    }
}
