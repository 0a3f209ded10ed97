package dev.fadewire.cli;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The shape that docs/architecture.md describes. This module sees all the others, so the rules stand here. */
class ArchitectureTest {
    private static final String EMULATOR = "dev.fadewire.emulator";

    /** From the top down. A package may use only the rows beneath its own. */
    private static final List<List<String>> LAYERS = Stream.of(
                    "internal.options..",
                    "internal.simulation",
                    "internal.engine",
                    "internal.link internal.medium",
                    "internal.mac",
                    "internal.queue",
                    "internal.channel",
                    "internal.frame",
                    "internal.phy",
                    "internal.space",
                    "internal.time internal.random",
                    "internal spi")
            .map(row -> Stream.of(row.split(" ", -1))
                    .map(name -> EMULATOR + "." + name)
                    .toList())
            .toList();

    private static final JavaClasses ALL = new ClassFileImporter()
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
            .importPackages("dev.fadewire");

    @Test
    void noPackageIsInACycle() {
        assertThat(ALL.stream().map(type -> type.getPackageName().split("\\.", -1)[2]))
                .contains("serializers", "nativestubs", "emulator", "bridge", "analysis", "cli");
        slices().matching("dev.fadewire.(**)").should().beFreeOfCycles().check(ALL);
    }

    @Test
    void eachLayerOfTheEmulatorUsesOnlyThoseBeneathIt() {
        List<String> notBeneath = new ArrayList<>(List.of(EMULATOR));
        for (List<String> row : LAYERS) {
            notBeneath.addAll(row);
            for (String layer : row) {
                String[] forbidden = notBeneath.stream()
                        .filter(other -> !other.equals(layer))
                        .toArray(String[]::new);
                noClasses()
                        .that()
                        .resideInAPackage(layer)
                        .should()
                        .dependOnClassesThat()
                        .resideInAnyPackage(forbidden)
                        .check(ALL);
            }
        }
        classes()
                .that()
                .resideInAPackage(EMULATOR + "..")
                .should()
                .resideInAnyPackage(notBeneath.toArray(String[]::new))
                .check(ALL);
    }

    @Test
    void nothingBeneathTheOptionsReadsTextOrFiles() {
        noClasses()
                .that()
                .resideInAPackage(EMULATOR + ".internal..")
                .and()
                .resideOutsideOfPackage("..options..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("java.util.regex", "java.nio.file", "java.net")
                .check(ALL);
    }

    @Test
    void noPublicSignatureShowsAnInternalType() {
        List<JavaClass> api = ALL.stream()
                .filter(type -> !type.getPackageName().matches(".*\\.(internal|cli)\\b.*")
                        && type.getModifiers().contains(JavaModifier.PUBLIC))
                .toList();

        assertThat(api).extracting(JavaClass::getSimpleName).contains("LinkOptions", "ChannelProvider", "Scenario");
        assertThat(api.stream()
                        .flatMap(type -> type.getCodeUnits().stream())
                        .filter(method -> method.getModifiers().contains(JavaModifier.PUBLIC)))
                .allSatisfy(method -> assertThat(method.getAllInvolvedRawTypes())
                        .as(method.getFullName())
                        .noneMatch(type -> type.getPackageName().contains(".internal")));
    }
}
