  // A conversion to a union runs its constructor, and a pattern its members. Only those of the compiler are sure to be inert.
  using System.Runtime.CompilerServices;

  public record Cat(string Name);
  public record Dog(string Name);
  public record Error(string Message);
  public union Pet(Cat, Dog);
  public union Count(int, Error);
  public union Answer<T>(T, Error);
  public union Either<TLeft, TRight>(TLeft, TRight);

  public union Reply(string, Exception)
  {
      public bool IsFailure => Value is Exception;
      public Exception Error => Value as Exception;
  }

  public union Tame(Cat, Dog)
  {
      public bool TryGetValue(out Cat cat) => (cat = Value as Cat) != null && World.Work() > 0;
      public int Legs => World.Work();
  }

  [Union]
  public struct Noisy
  {
      public Noisy(int number) => World.Work();
      public Noisy(Error error) => World.Work();
      public object Value => World.Work();
  }

  [Union]
  public class Provided : Provided.IUnionMembers
  {
      object IUnionMembers.Value => World.Work();

      public interface IUnionMembers
      {
          static Provided Create(int number) => World.Work() > 0 ? new() : null;
          static Provided Create(Error error) => null;
          object Value { get; }
      }
  }

  public closed record Door;
  public record Open : Door;
  public record Shut : Door;

  public class Switches
  {
      [Run(true), Run(false)]
      public int Every(bool cat)
      {
          Pet pet = cat ? new Cat("Tom") : new Dog("Rex");
+         return pet switch
          {
              Cat => World.Work(),
              Dog => World.Work() + 1,
          };
      }

      [Run]
      public int One()
      {
          Pet pet = new Cat("Tom");
*         return pet switch
          {
              Cat => World.Work(),
!             Dog => World.Work() + 1,
          };
      }

      [Run(true), Run(false)]
      public int Closed(bool open)
      {
          Door door = open ? new Open() : new Shut();
+         return door switch
          {
              Open => World.Work(),
              Shut => World.Work() + 1,
          };
      }

      // A default union holds nothing, and so passes every case.
      [Run(true), Run(false)]
      public int Statement(bool cat)
      {
          Pet pet = cat ? new Cat("Tom") : new Dog("Rex");
~         switch (pet)
          {
              case Cat:
                  return World.Work();
              case Dog:
                  return World.Work() + 1;
          }
!         return World.Work() + 2;
      }

      public void ComesBack(Pet pet, bool check)
      {
          if (check)
!             Refuse(pet);
          World.Work();
      }

      private static void Refuse(Pet pet)
      {
*         switch (pet)
          {
-             case Cat: throw new IOException();
-             case Dog: throw new FormatException();
          }
      }
  }

  public class Messages
  {
      public void Throw(int kind, Pet pet, Tame tame, Noisy noisy, Noisy? maybe, Provided provided, Cat cat)
      {
          if (kind == 1)
!             throw new IOException(Describe(kind));
          if (kind == 2)
!             throw new IOException($"{(Noisy)kind}");
          if (kind == 3)
!             throw new IOException($"{(Provided)kind}");
          if (kind == 4)
!             throw new IOException($"{Made(kind)}");
          if (kind == 5)
!             throw new IOException($"{noisy is int}");
          if (kind == 6)
!             throw new IOException($"{noisy is null}");
          if (kind == 7)
!             throw new IOException($"{maybe is int and > 1}");
          if (kind == 8)
!             throw new IOException($"{(noisy, kind) is (Error, 1)}");
          if (kind == 9)
!             throw new IOException($"{tame is Cat}");
          if (kind == 10)
!             throw new IOException($"{provided is int}");
          if (kind == 11)
!             throw new IOException($"{((Noisy, int))(kind, kind)}");
          if (kind == 12)
!             throw new IOException($"{(Noisy?)kind}");
          if (kind == 13)
!             throw new IOException($"{(int?)kind ?? noisy}");
          if (kind == 14)
!             throw new IOException($"{(Noisy[])[.. new[] { kind }]}");
          if (kind == 15)
!             throw new IOException(Each([kind]));
          if (kind == 16)
!             throw new IOException(Switched(noisy));
          if (kind == 17)
!             throw new IOException(Paired((kind, kind)));
*         if (kind == 18)
-             throw new IOException($"{pet is Cat} {pet is Dog { Name: "Rex" }} {pet.Value}");
*         if (kind == 19)
-             throw new IOException($"{(Pet)cat} {new Pet(cat)} {((Pet, int))(cat, kind)}");
      }

      public void Out(out Noisy noisy)
      {
          noisy = 0;
!         throw new IOException();
      }

      public void Local(int kind)
      {
          Noisy noisy = kind;
!         throw new IOException($"{noisy}");
      }

      public void Chooses(Noisy noisy)
      {
+         if (noisy is int)
-             throw new IOException();
-         throw new FormatException();
      }

      private static string Describe(Noisy noisy) => "noisy";
      private static Noisy Made(int kind) => kind;
      private static string Each(int[] all) { foreach (Noisy noisy in all) return "some"; return "none"; }
      private static string Switched(Noisy noisy) { switch (noisy) { case 1: return "one"; } return "other"; }
      private static string Paired((int, int) pair) { (Noisy, int) made = pair; return "pair"; }
  }

  public class Failures
  {
      public Answer<string> Passes(Count count)
      {
*         if (count is Error error)
-             return error;
          return "fine";
      }

      public Count Itself(Count count)
      {
*         if (count is Error)
-             return count;
          return 0;
      }

      public Reply ByItsFlag(Reply first, Reply second)
      {
*         if (first.IsFailure)
-             return first.Error;
          if (second.IsFailure)
!             return second.Error.Message;
          return "fine";
      }

      public Count FallsBack(Count count)
      {
          if (count is Error)
!             return 0;
          return count;
      }

      public Count OtherCase(Count count)
      {
          if (count is int)
!             return count;
          return 0;
      }

      public Answer<Count> MakesASuccess(Count count)
      {
          if (count is Error)
!             return count;
          return default;
      }

      public Either<Error, int> ProvesNothing(Either<Error, int> either)
      {
          if (either is Error error)
!             return either;
          return 0;
      }

      public Noisy Works(Count count)
      {
          if (count is Error error)
!             return error;
          return default;
      }

      public Provided Provides(Count count)
      {
          if (count is Error error)
!             return error;
          return null;
      }

      public Count Chooses(Count count)
      {
          if (count is Error { Message: "late" } error)
!             return error;
          return 0;
      }
  }
