  // Work that a thrown expression reaches without naming it: through getters, initializers, overrides and sequences.
  using System.Diagnostics.CodeAnalysis;

  public class Getters(IClock clock, ICounter counter, Lazy<int> lazy)
  {
      private static int Next => World.Work();
      private static int Twice => 2 * Next;
      private static string Title { get; } = "Shop";
      private static string Heading => Title.ToUpperInvariant();

      public void Throw(int kind, Base item)
      {
          if (kind == 1)
!             throw new IOException($"Number {Next}");
          if (kind == 2)
!             throw new IOException("Number " + Twice);
          if (kind == 3)
!             throw new IOException($"Number {counter.Current}");
          if (kind == 4)
!             throw new IOException($"Number {item.Size}");
          if (kind == 5)
!             throw new IOException($"Number {lazy.Value}");
*         if (kind == 6)
-             throw new IOException($"{Heading} at {clock.Now.AddDays(1).ToShortDateString()}");
*         if (kind == 7)
-             throw new IOException(nameof(Next) + Title);
      }
  }

  public interface IClock { DateTime Now { get; } }
  public interface ICounter { int Current { get; } }
  public class Clock : IClock { public DateTime Now => DateTime.UtcNow; }
  public class Counter : ICounter { int ICounter.Current => World.Work(); }
  public class Base { public virtual int Size => 0; }
  public class Heir : Base { public override int Size => World.Work(); }

  public class Formatting
  {
      public void Throw(int kind, Noisy noisy, Quiet quiet, Wrapping wrapping, Noisy[] many)
      {
          if (kind == 1)
!             throw new IOException($"Got {noisy}");
          if (kind == 2)
!             throw new IOException(string.Format("Got {0}", noisy));
          if (kind == 3)
!             throw new IOException(noisy.ToString());
          if (kind == 4)
!             throw new IOException($"Got {wrapping}");
          if (kind == 5)
!             throw new IOException(string.Join(", ", many.AsEnumerable()));
          if (kind == 6)
!             throw new IOException($"Sum {noisy + 1}");
          if (kind == 7)
!             throw new IOException((string)noisy);
*         if (kind == 8)
-             throw new IOException($"Got {quiet} and {quiet.Name[1..]}");
      }
  }

  public class Noisy
  {
      public override string ToString() => $"{World.Work()}";
      public static int operator +(Noisy left, int right) => World.Work();
      public static explicit operator string(Noisy value) => $"{World.Work()}";
  }

  public record Quiet(string Name);
  public record Wrapping(int Id) { public int Serial => World.Work(); }

  public class Making
  {
      public void Throw(int kind, Basket basket)
      {
          if (kind == 1)
!             throw new NumberedException();
          if (kind == 2)
!             throw new HeirException();
          if (kind == 3)
!             throw new CarryingException(basket) { Level = 2 };
          if (kind == 4)
!             throw new CarryingException(basket) { Basket = { IsOpen = false } };
          if (kind == 5)
!             throw new CarryingException(new Stamp());
          if (kind == 6)
!             throw new AddingException(basket.Items);
          if (kind == 7)
!             throw new CarryingException(new FileStream("log", FileMode.Create));
*         if (kind == 8)
-             throw new CarryingException(new Quiet("name")) { Code = 2, Data = { ["id"] = 1 } };
*         if (kind == 9)
-             throw new CarryingException(new KeyValuePair<string, int>("name", 1));
          if (kind == 10)
          {
              var error = new CarryingException(basket);
              error.Basket.IsOpen = false;
!             throw error;
          }
          if (kind == 11)
          {
              var error = new CarryingException(basket);
              error.Level = 2;
!             throw error;
          }
      }
  }

  public class Basket { public bool IsOpen { get; set; } public List<string> Items { get; } = []; }
  public class Stamp { private readonly int serial = World.Work(); }
  public class NumberedException : Exception { public int Number { get; } = World.Work(); }
  public class HeirException : NumberedException;

  public class CarryingException(object value) : Exception
  {
      public Basket Basket { get; } = value as Basket;
      public int Code { get; set; }
      public int Level { set => World.Count = value; }
  }

  public class AddingException : Exception
  {
      private readonly List<string> notes;
      public AddingException(List<string> notes) { this.notes = notes; this.notes.Add("failed"); }
  }

  public class Sequences(IEnumerable<int> unknown)
  {
      private IEnumerable<int> Handed => unknown;

      private static IEnumerable<int> Drain() { yield return World.Work(); }
      private static IEnumerable<int> Two() { yield return 2; }

      public void Throw(int kind, IEnumerable<int> given, List<int> list, Draining draining)
      {
          var (drained, doubled) = (Drain(), list);
          var positive = list.Where(value => value > 0);
          if (kind == 1)
!             throw new IOException($"{drained.Count()} left");
          if (kind == 2)
!             throw new IOException(string.Join(", ", given));
          if (kind == 3)
!             throw new IOException($"{Handed.Sum()} left");
          if (kind == 4)
!             throw new IOException($"{((int[])[.. given]).Length} left");
          if (kind == 5)
!             throw new IOException($"{draining.Count()} left");
          if (kind == 6)
!             throw new IOException($"{(kind > 0 ? list : given).Count()} left");
*         if (kind == 7)
-             throw new IOException(string.Join(", ", positive.Concat(Two())));
*         if (kind == 8)
-             throw new IOException(string.Join(", ", doubled));
      }
  }

  public class Draining : IEnumerable<int>
  {
      public IEnumerator<int> GetEnumerator() { yield return World.Work(); }
      System.Collections.IEnumerator System.Collections.IEnumerable.GetEnumerator() => GetEnumerator();
  }

  public class Overrides
  {
      public void Call(int kind, IStopper stopper, IRefuser refuser, IUnknown unknown)
      {
          if (kind == 1)
!             stopper.Stop();
          if (kind == 2)
!             unknown.Stop();
          if (kind == 3)
!             Sometimes(kind);
          if (kind == 4)
!             WithinAScope(null);
*         if (kind == 5)
-             refuser.Refuse();
          World.Work();
      }

*     [DoesNotReturn] private static void Sometimes(int kind) { if (kind > 0) throw new IOException(); }
      [DoesNotReturn] private static void WithinAScope(IDisposable scope) { using (scope) throw new IOException(); }
  }

  public interface IStopper { [DoesNotReturn] void Stop(); }
  public interface IRefuser { [DoesNotReturn] void Refuse(); }
  public interface IUnknown { [DoesNotReturn] void Stop(); }
  public class Exiting : IStopper { public void Stop() => Environment.Exit(1); }

  public class Throwing : IStopper, IRefuser
  {
-     public void Stop() => throw new IOException();
-     public void Refuse() => throw new IOException();
  }
