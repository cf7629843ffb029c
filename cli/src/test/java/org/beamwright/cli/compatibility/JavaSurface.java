package org.beamwright.cli.compatibility;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaMember;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.beamwright.core.Internal;

/** Lists the public and protected types and members that are not {@link Internal}. */
final class JavaSurface {
    private static final Pattern TEST_CODE = Pattern.compile(".*(/test-classes/|-tests\\.jar|-test-[0-9a-f]+/).*");
    private static final Pattern FAMILIAR_PACKAGE = Pattern.compile("\\b(org\\.beamwright|java\\.(lang|util))\\.");

    private JavaSurface() {}

    /** Generated classes are left to {@link MessageSurface}, since they follow from the messages. */
    static List<JavaClass> libraryClasses() {
        return new ClassFileImporter()
                        .withImportOption(location -> !location.matches(TEST_CODE))
                        .importPackages(Stream.of("core", "formats", "proto", "worker", "coordinator")
                                .map(module -> "org.beamwright." + module)
                                .toList())
                        .stream()
                        .toList();
    }

    static Surface of(Collection<JavaClass> classes) {
        // Reflection cannot see the mark, which is kept only in class files.
        Set<Member> internal = classes.stream()
                .flatMap(type -> type.getMembers().stream())
                .filter(member -> member.isAnnotatedWith(Internal.class))
                .map(JavaMember::reflect)
                .collect(Collectors.toSet());
        Surface surface = new Surface();
        classes.stream()
                .filter(type -> !MessageSurface.isGenerated(type) && isOffered(type))
                .map(JavaClass::reflect)
                .forEach(type -> surface.add(
                        shortened(type.getName()),
                        lines(type, internal).map(JavaSurface::shortened).toArray(String[]::new)));
        return surface;
    }

    private static boolean isOffered(JavaClass type) {
        return !type.isAnnotatedWith(Internal.class)
                && isVisible(type.reflect().getModifiers())
                && type.getEnclosingClass().map(JavaSurface::isOffered).orElse(true);
    }

    private static Stream<String> lines(Class<?> type, Set<Member> internal) {
        boolean constructible = Stream.of(type.getDeclaredConstructors()).anyMatch(c -> isVisible(c.getModifiers()));
        boolean extendable =
                !Modifier.isFinal(type.getModifiers()) && !type.isSealed() && (type.isInterface() || constructible);
        Stream<String> members = members(type)
                // A method that an implementation must supply cannot be kept from it by the mark.
                .filter(member -> !internal.contains(member) || (extendable && isAbstract(member)))
                .map(member -> restrictions(member, extendable) + signature(member));
        Stream<String> supertypes = ancestry(type)
                .flatMap(ancestor -> Stream.concat(
                        Stream.ofNullable(ancestor.getGenericSuperclass()), Stream.of(ancestor.getGenericInterfaces())))
                .map(Type::getTypeName)
                .filter(name -> !name.equals(Object.class.getName()))
                .map(name -> "is " + name);
        return Stream.of(Stream.of(declaration(type, extendable, constructible)), supertypes, members)
                .flatMap(lines -> lines);
    }

    private static String declaration(Class<?> type, boolean extendable, boolean constructible) {
        return (Modifier.isProtected(type.getModifiers()) ? "[protected] " : "")
                + (extendable ? "" : "[final] ")
                + (constructible && Modifier.isAbstract(type.getModifiers()) ? "[abstract] " : "")
                + (type.isInterface() ? "interface" : "class")
                + variables(type.getTypeParameters());
    }

    /** Inherited members count, so one may move to a supertype, and an abstract one cannot come in through it. */
    private static Stream<Member> members(Class<?> type) {
        Stream<Method> inherited = Stream.of(type.getMethods()).filter(JavaSurface::isAbstract);
        Set<String> seen = new HashSet<>();
        Stream<Member> ours = ancestry(type)
                .flatMap(ancestor -> Stream.<Member>concat(
                        Stream.of(ancestor.getDeclaredMethods())
                                .filter(method -> Modifier.isProtected(method.getModifiers()) || isBridged(ancestor)),
                        Stream.of(ancestor.getDeclaredFields())));
        return Stream.of(
                        Stream.of(type.getDeclaredConstructors()),
                        Stream.of(type.getMethods()).filter(method -> isOurs(method.getDeclaringClass())),
                        inherited,
                        ours)
                .<Member>flatMap(members -> members)
                .filter(member -> isVisible(member.getModifiers()) && !member.isSynthetic())
                .filter(member -> !(member instanceof Method method && isOfEveryObject(method)))
                .filter(member -> seen.add(signature(member)));
    }

    /** The public methods of such a class reach its subclasses only as synthetic copies. */
    private static boolean isBridged(Class<?> ancestor) {
        return !ancestor.isInterface() && !Modifier.isPublic(ancestor.getModifiers());
    }

    private static Stream<Class<?>> ancestry(Class<?> type) {
        return Stream.concat(
                Stream.of(type),
                Stream.concat(Stream.ofNullable(type.getSuperclass()), Stream.of(type.getInterfaces()))
                        .filter(JavaSurface::isOurs)
                        .flatMap(JavaSurface::ancestry));
    }

    private static String restrictions(Member member, boolean extendable) {
        int modifiers = member.getModifiers();
        return (Modifier.isProtected(modifiers) ? "[protected] " : "")
                + (extendable && isAbstract(member) ? "[abstract] " : "")
                + (Modifier.isFinal(modifiers) && (extendable || member instanceof Field) ? "[final] " : "");
    }

    private static String signature(Member member) {
        String scope = Modifier.isStatic(member.getModifiers()) ? "static " : "";
        if (member instanceof Field field) {
            return field.getName() + ": " + scope + field.getGenericType().getTypeName();
        }
        Executable code = (Executable) member;
        String parameters = variables(code.getTypeParameters()) + "("
                + names(Stream.of(code.getGenericParameterTypes()), ", ") + (code.isVarArgs() ? " as varargs)" : ")");
        String checked = names(
                Stream.of(code.getExceptionTypes()).filter(thrown -> !RuntimeException.class.isAssignableFrom(thrown)),
                ", ");
        return (code instanceof Method method
                        ? method.getName() + parameters + ": " + scope
                                + method.getGenericReturnType().getTypeName()
                        : "new" + parameters)
                + (checked.isEmpty() ? "" : " throws " + checked);
    }

    private static String variables(TypeVariable<?>[] variables) {
        return variables.length == 0
                ? ""
                : Stream.of(variables)
                        .map(variable ->
                                variable.getName() + " extends " + names(Stream.of(variable.getBounds()), " & "))
                        .collect(Collectors.joining(", ", "<", ">"));
    }

    private static String names(Stream<? extends Type> types, String separator) {
        return types.map(Type::getTypeName).collect(Collectors.joining(separator));
    }

    private static boolean isOfEveryObject(Method method) {
        return Stream.of(Object.class.getMethods())
                .anyMatch(common -> common.getName().equals(method.getName())
                        && Objects.deepEquals(common.getParameterTypes(), method.getParameterTypes()));
    }

    private static boolean isOurs(Class<?> type) {
        return type.getName().startsWith("org.beamwright.");
    }

    private static boolean isAbstract(Member member) {
        return Modifier.isAbstract(member.getModifiers());
    }

    private static boolean isVisible(int modifiers) {
        return Modifier.isPublic(modifiers) || Modifier.isProtected(modifiers);
    }

    private static String shortened(String text) {
        return FAMILIAR_PACKAGE.matcher(text).replaceAll("");
    }
}
